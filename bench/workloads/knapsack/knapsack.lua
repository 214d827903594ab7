local capacity, best = 10000, {}
for room = 0, capacity do best[room] = 0 end
for item = 0, tonumber(arg[1]) - 1 do
  local weight, value = item * 37 % 101 + 1, item * 53 % 997 + 1
  for room = capacity, weight, -1 do
    best[room] = math.max(best[room], best[room - weight] + value)
  end
end
print(best[capacity])
