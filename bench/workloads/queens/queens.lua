-- A list is false or { first, rest }.
local size = tonumber(arg[1])

local function is_safe(column, queens)
  local distance = 1
  while queens do
    local gap = column - queens[1]
    if gap == 0 or gap == distance or gap == -distance then return false end
    distance, queens = distance + 1, queens[2]
  end
  return true
end

local function place(rows)
  if rows == 0 then return { false, false } end
  local shorter, boards = place(rows - 1), false
  while shorter do
    local queens = shorter[1]
    for column = size, 1, -1 do
      if is_safe(column, queens) then boards = { { column, queens }, boards } end
    end
    shorter = shorter[2]
  end
  return boards
end

local boards, count = place(size), 0
while boards do boards, count = boards[2], count + 1 end
print(count)
