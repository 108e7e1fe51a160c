---@type fun(i: integer, total: integer): integer
local function loop(i, total)
  if i == 0 then return total end
  return loop(i - 1, total + i * 3)
end
print(loop(20000000, 0))
