-- A list is false or { first, rest }.
local function randoms(count)
  local seed, list = 1, false
  for _ = 1, count do
    seed = seed * 48271 % 16777213
    list = { seed, list }
  end
  return list
end

local function merge(left, right)
  local done = false
  while left and right do
    if left[1] <= right[1] then
      done, left = { left[1], done }, left[2]
    else
      done, right = { right[1], done }, right[2]
    end
  end
  local list = left or right
  while done do list, done = { done[1], list }, done[2] end
  return list
end

local function sort(list)
  if not list or not list[2] then return list end
  local left, right = false, false
  while list do left, right, list = { list[1], right }, left, list[2] end
  return merge(sort(left), sort(right))
end

local list, sum = sort(randoms(tonumber(arg[1]))), 0
while list do sum, list = (sum * 31 + list[1]) % 1000003, list[2] end
print(sum)
