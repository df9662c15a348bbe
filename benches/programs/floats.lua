local function escape_time(cx, cy)
  local x, y = 0.0, 0.0
  for steps = 0, 199 do
    local xx, yy = x * x, y * y
    if xx + yy > 4.0 then return steps end
    x, y = xx - yy + cx, 2.0 * x * y + cy
  end
  return 200
end

local function total_time(size)
  local step, total = 3.0 / size, 0
  for row = 0, size - 1 do
    for column = 0, size - 1 do
      total = total + escape_time(column * step - 2.0, row * step - 1.5)
    end
  end
  return total
end

local result = total_time(320)
print(result == 3902044 and "ok" or result)
