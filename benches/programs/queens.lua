---@alias List { [1]: integer, [2]: List? }

---@type fun(row: integer, placed: List?): boolean
local function safe(row, placed)
  local distance = 1
  while placed do
    local other = placed[1]
    if other == row or other == row + distance or other == row - distance then return false end
    distance, placed = distance + 1, placed[2]
  end
  return true
end

---@type fun(size: integer, left: integer, placed: List?): integer
local function solutions(size, left, placed)
  if left == 0 then return 1 end
  local count = 0
  for row = 1, size do
    if safe(row, placed) then count = count + solutions(size, left - 1, { row, placed }) end
  end
  return count
end
print(solutions(11, 11, nil))
