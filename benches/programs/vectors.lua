local function count_primes(limit)
  local prime, count = {}, 0
  for n = 1, limit do prime[n] = true end
  for n = 2, limit do
    if prime[n] then
      for multiple = n * n, limit, n do prime[multiple] = false end
      count = count + 1
    end
  end
  return count
end

local function sift_down(heap, hole, last)
  local item = heap[hole]
  while true do
    local child = hole + hole
    if child < last and heap[child] < heap[child + 1] then child = child + 1 end
    if child > last or item >= heap[child] then break end
    heap[hole], hole = heap[child], child
  end
  heap[hole] = item
end

local function heapsort(heap)
  for start = math.floor(#heap / 2), 1, -1 do sift_down(heap, start, #heap) end
  for last = #heap, 2, -1 do
    heap[1], heap[last] = heap[last], heap[1]
    sift_down(heap, 1, last - 1)
  end
end

local function count_sorted(size)
  local items, count = {}, 0
  for i = 1, size do items[i] = (i - 1) * 7919 % size end
  heapsort(items)
  for i = 1, size do
    if items[i] == i - 1 then count = count + 1 end
  end
  return count
end

local result = 0
for _ = 1, 12 do result = result + count_primes(1000000) + count_sorted(100000) end
print(result == 2141976 and "ok" or result)
