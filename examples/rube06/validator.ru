# Checks a form with regular expressions. `match` tests the whole string, and
# only | * ( ) are operators, so "." and "+" stand for themselves.

class Rule < Object
  def check(text) if self.accepts?(text) then "ok" else self.complaint() end end
end

class Integer < Rule
  def accepts?(text) text.match(/0|(-|+|)(1|2|3|4|5|6|7|8|9)(0|1|2|3|4|5|6|7|8|9)*/) end
  def complaint() "not an integer" end
end

class Time < Rule
  def accepts?(text)
    text.match(/((0|1)(0|1|2|3|4|5|6|7|8|9)|2(0|1|2|3)):(0|1|2|3|4|5)(0|1|2|3|4|5|6|7|8|9)/)
  end
  def complaint() "not a time" end
end

class MultipleOfThree < Rule
  def accepts?(binary) binary.match(/(0|1(01*0)*1)*/) end
  def complaint() "3 does not divide it" end
end

class Form < Object
  def fill(age, start, finish, bits)
    self.age = ((new Integer).check(age));
    self.start = ((new Time).check(start));
    self.finish = ((new Time).check(finish));
    self.bits = ((new MultipleOfThree).check(bits));
    self
  end
end

(new Form).fill("042", "09:30", "24:00", "10010")
# => {Form age=not an integer, start=ok, finish=not a time, bits=ok}
