#!/usr/bin/env terp
8./(2)./(2) # => 2
# --- Names, and a method named /
class a-b*c? < Object def /(_!1) _!1.+(1) end def + (x) x end end
new a-b*c?./ (4) # => 5
# --- A sequence stands wherever something closes it
class A < Object def m(x, y) 0; y end end
(new A).m(1; 2, if 0; true then 3; (4; 5) else 6 end) # => 5
# --- Precedence in regexes, and the whole string
class R < Object def m()
  self.a = ("c".match(/ab|c/)); self.b = ("abab".match(/ab*/)); self.c = ("abb".match(/ab*/));
  self.d = ("xab".match(/ab/)); self end end
(new R).m() # => {R a=true, b=false, c=true, d=false}
# --- Every other character is itself
class R < Object def m()
  self.a = ("E+.[a]\#".match(/E+.[a]\#/)); self.b = ("".match(/E/)); self.c = ("x".match(/./));
  self.d = ("".match(//)); self.e = ("a".match(/a(b|)/)); self end end
(new R).m() # => {R a=true, b=false, c=false, d=true, e=true}
# --- A bad regex fails only when it is reached
if true then 1 else /(/ end # => 1
# ---
"a".match(/a
|*/) # !! unexpected-token Eval_error
# --- The leftmost parameter wins, and self beats both
class A < Object def m(x, x, self) self.x = (x); self end end
(new A).m(1, 2, 3) # => {A x=1}
# --- The first method and the first class win
class A < Object def m() 1 end def m() 2 end end
class A < Object def m() 3 end end
(new A).m() # => 1
# --- Object is refused before the run
class Object < Object end # !! object-redefined
1
# --- A missing or cyclic superclass fails only when a lookup reaches it
class A < Gone def m() 1 end end
class B < C def n() 2 end end
class C < B end
(new A).m().+((new C).n()) # => 3
# ---
class A < Gone end
(new A).m() # !! unknown-class Eval_error
# ---
class B < C end class C < B end
(new B).m() # !! cyclic-inheritance Eval_error
# --- An object inside itself, but not one that is merely shared
class A < Object def m(o) self.a = (o); self.b = (o); o.back = (self); self end end
(new A).m(new Object) # => {A a={Object back=<cycle>}, b={Object back=<cycle>}}
# --- A negative literal, unless the published language makes it a name
class A < Object def m(-5) self.-1 = (-5); if true then -5 else 0 end.+(self.-1).+(-2) end def n() -5 end end
(new A).m(10).*((new A).n()) # => -90
# --- Integers wrap, with one warning
4611686018427387903.+(1).-(1) # !! integer-overflow
# => 4611686018427387903
# --- Tail calls use no stack, through if, ; and operators
class Loop < Object
  def -(n) if n.to_s().match(/0/) then "done" else 0; self.go(n) end end
  def go(n) self.-(n.-(1)) end
end
(new Loop).go(1100000) # => done
# --- A million calls may wait
class A < Object def depth(n) if n.to_s().match(/0/) then 0 else 1.+(self.depth(n.-(1))) end end end
(new A).depth(1000000) # => 1000000
# --- The parentheses of a write are required, and end it
(new Object).f = 1 # !! missing-parentheses
# ---
(new Object).f = (1).+(2) # !! missing-parentheses
