Account = class
  def open() @balance = 0; self end
  def deposit(amount) @balance = @balance.+(amount) end
  def save(n) if n.equal?(0) then @balance else self.deposit(n); self.save(n.-(1)) end end
end;
Account.new().open().save(8000000)
