---@class Shape
---@field size integer
---@field next Shape
local Shape = {}
Shape.__index = Shape
function Shape:total() return self:area() + self.next:total() end

local Square = setmetatable({}, Shape)
Square.__index = Square
function Square:area() return self.size * self.size end

local Triangle = setmetatable({}, Shape)
Triangle.__index = Triangle
function Triangle:area() return self.size * self.size // 2 end

local shapes = { total = function() return 0 end }
for n = 50, 1, -1 do
  shapes = setmetatable({ size = n, next = shapes }, Triangle)
  shapes = setmetatable({ size = n, next = shapes }, Square)
end
local sum = 0
for _ = 1, 40000 do sum = sum + shapes:total() end
print(sum)
