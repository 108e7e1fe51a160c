local total = 0 ---@type integer
for i = 20000000, 1, -1 do total = total + i * 3 end
print(total)
