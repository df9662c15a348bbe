local function count_up(n)
  local numbers = nil
  for i = n, 1, -1 do numbers = { i, numbers } end
  return numbers
end

local function mirror(rest)
  local mirrored = nil
  while rest do mirrored, rest = { rest[1], mirrored }, rest[2] end
  return mirrored
end

local function sum(rest)
  local total = 0
  while rest do total, rest = total + rest[1], rest[2] end
  return total
end

local result = 0
for _ = 1, 10000 do result = result + sum(mirror(count_up(1000))) end
print(result == 5005000000 and "ok" or result)
