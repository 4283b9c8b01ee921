-- Overloaded vector operators: a mass on a spring.
local Vector = {}
local function vector(x, y) return setmetatable({x = x, y = y}, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y) end
function Vector.__mul(a, s) return vector(a.x * s, a.y * s) end

local function run(steps, dt)
  local position, velocity, crossings = vector(1.0, 0.0), vector(0.0, 0.5), 0
  for _ = 1, steps do
    velocity = velocity + position * -dt
    position = position + velocity * dt
    if position.x > position.y then crossings = crossings + 1 end
  end
  return crossings
end

print(run(1000000, 0.015625))
