local function adder(n)
  return function(x) return x + n end
end

local function and_then(first, second)
  return function(x) return second(first(x)) end
end

local function accumulator()
  local total = 0
  return function(x) total = total + x; return total end
end

local function chain(n)
  if n == 1 then return adder(1) end
  return and_then(chain(n - 1), adder(n))
end

local function sum_over(procedure, count)
  local add = accumulator()
  for i = 1, count do add(procedure(i)) end
  return add(0)
end

local result = 0
for _ = 1, 400000 do result = result + sum_over(chain(10), 10) end
print(result == 242000000 and "ok" or result)
