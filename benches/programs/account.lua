---@class Account
---@field balance integer
local Account = {}
Account.__index = Account

---@param amount integer
function Account:deposit(amount) self.balance = self.balance + amount end

local account = setmetatable({ balance = 0 }, Account)
for n = 8000000, 1, -1 do account:deposit(n) end
print(account.balance)
