local n, total = 2000000, 0 ---@type integer, integer
while not tostring(n):match("^0$") do
  n, total = n - 1, total + n
end
print(total)
