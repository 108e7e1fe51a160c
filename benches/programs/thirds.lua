local total = 0 ---@type integer
for i = 10000000, 1, -1 do total = total + i * 7 // 3 end
print(total)
