let size = int_of_string Sys.argv.(1)

let rec is_safe column distance = function
  | [] -> true
  | queen :: rest ->
      let gap = column - queen in
      if gap = 0 || abs gap = distance then false else is_safe column (distance + 1) rest

let rec extend boards queens column =
  if column = 0 then boards
  else
    let more = if is_safe column 1 queens then (column :: queens) :: boards else boards in
    extend more queens (column - 1)

let rec place rows =
  if rows = 0 then [ [] ]
  else List.fold_left (fun boards queens -> extend boards queens size) [] (place (rows - 1))

let () = Printf.printf "%d\n" (List.length (place size))
