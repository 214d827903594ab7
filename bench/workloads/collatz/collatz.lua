local function chain(n)
  local length = 1
  while n ~= 1 do
    if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end
    length = length + 1
  end
  return length
end

local best, best_length = 1, 1
for start = 1, tonumber(arg[1]) - 1 do
  local length = chain(start)
  if length > best_length then best, best_length = start, length end
end
print(("(%d, %d)"):format(best, best_length))
