-- Counting scattered integer keys in a map.
local function run(rounds)
  local counts, seed, check = {}, 1, 0
  for _ = 1, rounds do
    seed = (seed * 1237 + 7919) % 1000003
    local key = seed % 5000 * 7919 + 1
    local count = (counts[key] or 0) + 1
    counts[key] = count
    check = (check + count) % 1000003
  end
  return check
end

print(run(3000000))
