Math = class
  def fib(n) if n.lt?(2) then n else self.fib(n.-(1)).+(self.fib(n.-(2))) end end
end;
Math.new().fib(33)
