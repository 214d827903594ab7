local function fib(n, path)
  if n < 2 then return path end
  local left = path + n
  return fib(n - 1, left) + fib(n - 2, left + 1)
end

print(fib(tonumber(arg[1]), 1))
