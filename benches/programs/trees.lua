---@class Tree
---@field left Tree?
---@field right Tree?
local Tree = {}
Tree.__index = Tree

---@type fun(depth: integer): Tree
function Tree.new(depth)
  if depth == 0 then return setmetatable({}, Tree) end
  return setmetatable({ left = Tree.new(depth - 1), right = Tree.new(depth - 1) }, Tree)
end

function Tree:size()
  if self.left then return self.left:size() + self.right:size() + 1 end
  return 1
end

local total = 0
for _ = 1, 30 do total = total + Tree.new(15):size() end
print(total)
