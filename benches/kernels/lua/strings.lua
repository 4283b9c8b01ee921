-- Joining, number formatting, searching and slicing of short strings.
local function run(rounds)
  local check = 0
  for i = 1, rounds do
    local line = "item" .. i .. "=" .. i % 97 .. ";"
    local at = string.find(line, "=", 1, true)
    local value = string.sub(line, at + 1)
    if value == "7;" then check = check + 1000 end
    check = (check + at - 1 + #value) % 1000003
  end
  return check
end

print(run(1000000))
