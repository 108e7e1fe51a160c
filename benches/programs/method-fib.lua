local Math = {}
Math.__index = Math

---@param n integer
---@return integer
function Math:fib(n)
  if n < 2 then return n end
  return self:fib(n - 1) + self:fib(n - 2)
end
print(setmetatable({}, Math):fib(33))
