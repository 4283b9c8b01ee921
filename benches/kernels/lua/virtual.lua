-- Calls of a method that three classes override, in no regular order.
local Add = {}
Add.__index = Add
function Add:apply(value) return value + self.amount end

local Scale = {}
Scale.__index = Scale
function Scale:apply(value) return value * self.amount % 1000003 end

local Fold = {}
Fold.__index = Fold
function Fold:apply(value) return value % 65521 + self.amount end

local function run(count, rounds)
  local classes, steps = {Add, Scale, Fold}, {}
  for i = 1, count do steps[i] = setmetatable({amount = i}, classes[i * i % 7 % 3 + 1]) end
  local value = 1
  for _ = 1, rounds do
    for i = 1, count do value = steps[i]:apply(value) end
  end
  return value
end

print(run(100, 100000))
