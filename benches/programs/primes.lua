---@type fun(d: integer, n: integer): boolean
local function divides(d, n) return n % d == 0 end

---@type fun(n: integer): boolean
local function is_prime(n)
  local d = 2
  while d * d <= n do
    if divides(d, n) then return false end
    d = d + 1
  end
  return true
end

local found = 0
for n = 2, 300000 do
  if is_prime(n) then found = found + 1 end
end
print(found)
