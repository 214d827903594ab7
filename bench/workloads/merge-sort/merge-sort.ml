let rec randoms count seed list =
  if count = 0 then list
  else
    let next = seed * 48271 mod 16777213 in
    randoms (count - 1) next (next :: list)

let rec deal list left right =
  match list with [] -> (left, right) | x :: rest -> deal rest (x :: right) left

let rec merge (left : int list) right merged =
  match (left, right) with
  | [], _ -> List.rev_append merged right
  | _, [] -> List.rev_append merged left
  | a :: left_rest, b :: right_rest ->
      if a <= b then merge left_rest right (a :: merged) else merge left right_rest (b :: merged)

let rec sort = function
  | ([] | [ _ ]) as list -> list
  | list ->
      let left, right = deal list [] [] in
      merge (sort left) (sort right) []

let () =
  let sorted = sort (randoms (int_of_string Sys.argv.(1)) 1 []) in
  Printf.printf "%d\n" (List.fold_left (fun sum x -> ((sum * 31) + x) mod 1000003) 0 sorted)
