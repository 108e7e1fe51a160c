---@type fun(n: integer, text: string): string
local function extend(n, text)
  for _ = 1, n do text = text .. "ab" end
  return text
end

local same = 0
for _ = 1, 50000 do
  if extend(40, "") == extend(39, "ab") then same = same + 1 end
end
print(same)
