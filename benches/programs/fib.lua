local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end

local result = fib(38)
print(result == 39088169 and "ok" or result)
