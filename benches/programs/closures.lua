---@alias Step fun(x: integer): integer

---@type fun(n: integer): Step
local function adder(n)
  local step = n + 1
  return function(x) return x + step end
end

---@type fun(f: Step, g: Step): Step
local function compose(f, g)
  return function(x) return f(g(x)) end
end

local total = 0
for i = 1000000, 1, -1 do
  total = compose(adder(i), adder(1))(total)
end
print(total)
