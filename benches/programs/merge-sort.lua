---@alias List { [1]: integer, [2]: List? }

---@type fun(n: integer, seed: integer): List?
local function numbers(n, seed)
  if n == 0 then return nil end
  return { seed, numbers(n - 1, seed * 16807 % 2147483647) }
end

---@type fun(a: List?, b: List?): List?
local function merge(a, b)
  if not a then return b end
  if not b then return a end
  if b[1] < a[1] then return { b[1], merge(a, b[2]) } end
  return { a[1], merge(a[2], b) }
end

---@type fun(items: List?): List?
local function alternate(items)
  if not items or not items[2] then return items end
  return { items[1], alternate(items[2][2]) }
end

---@type fun(items: List?): List?
local function sort(items)
  if not items or not items[2] then return items end
  return merge(sort(alternate(items)), sort(alternate(items[2])))
end

local total = 0
for seed = 1, 50 do total = total + sort(numbers(2000, seed))[2][1] end
print(total)
