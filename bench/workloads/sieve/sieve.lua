local n, is_prime, total = tonumber(arg[1]), {}, 0
for i = 1, n do is_prime[i] = true end
local p = 2
while p * p < n do
  if is_prime[p] then
    for i = p * p, n - 1, p do is_prime[i] = false end
  end
  p = p + 1
end
for i = 2, n - 1 do
  if is_prime[i] then total = total + 1 end
end
print(total)
