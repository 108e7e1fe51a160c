//! What a user reads.

use crate::support::assert_transcript;

#[test]
fn syntax_errors() {
    assert_transcript!(
        "run --lang rube06",
        [
            "class A < Object\n  def m() 1\nend\nnew A",
            "class A < Object\n1",
            "class A def m() 1 end end 1",
            "class A < Object end",
            "if true then 1 end",
            "1.+(2,)",
            "a / b",
            "(new A).f = (1).+(2)",
        ]
    );
}

#[test]
fn mixed_dialects() {
    assert_transcript!(
        "run --lang rube",
        [
            "class A < Object\n  def m() @x = 1 end\nend\nnew A",
            "class A < Object end\nx = new A; x",
            "class A < Object end\nA.new()",
            "A = class def m() @x end end;\nnew A",
            "@x = 1; self.y = (2)",
            "x = \"a\"; @y = x.match(/a|b/)",
            "x = \"a\"; x.length",
            "x = true",
            "(new Object).f = (nil)",
        ]
    );
}

#[test]
fn run_time_errors_of_2006() {
    let animals = "class Animal < Object def speak(words) self.sound end end\nclass Dog < Animal def bark() self.speak(1, 2) end end\n";
    assert_transcript!(
        "run --lang rube06",
        [
            &format!("{animals}(new Dog).speka(1)"),
            &format!("{animals}(new Dog).bark()"),
            &format!("{animals}(new Dog).bark"),
            &format!("{animals}new dog"),
            "class P < Object def m() self.width = (1); self.height = (2); self.heigth end end\n(new P).m()",
            "class A < B end\n(new A).m()",
            "1.print()",
            "1.to_s",
            "if \"yes\" then 1 else 2 end",
            "\"ab\".match(/é(a|b/)",
        ]
    );
}

#[test]
fn run_time_errors_of_2008() {
    assert_transcript!(
        "run --lang rube08",
        [
            "Stack = class def push(x) 1 end end;\nStack.new().psuh(1)",
            "class end.new().m()",
            "class def m(n) if n.equal?(0) then @next.size() else 1.+(self.m(n.-(1))) end end end.new().m(50)",
            "x = 2; x-1",
            "if nil then y = 1 else 0 end; y",
            "\"n = \".+(1)",
            "class def to_s(x) x end end.new().print()",
        ]
    );
}

#[test]
fn what_check_finds() {
    assert_transcript!(
        "check - --lang rube --message-format short",
        [
            "class A < Object\n  def m(x, x, self) \"a\\n\" end\n  def m() /a)/ end\nend\nclass A < Object end\n1",
            "class A < Gone end\nclass B < C end\nclass C < B end\nclass D < B end\nclass Object < A end\n1",
            "x = class def m() 1 end def m(a, a) 2 end end",
        ]
    );
}
