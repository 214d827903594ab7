let round k =
  let divisor = (k mod 5) + 2 in
  List.init 1000 Fun.id
  |> List.map (fun x -> (x * 3) + k)
  |> List.filter (fun x -> x mod divisor <> 0)
  |> List.fold_left (fun sum x -> sum + (x lxor k)) 0

let () =
  let sum = ref 0 in
  for k = 0 to int_of_string Sys.argv.(1) - 1 do
    sum := !sum + round k
  done;
  Printf.printf "%d\n" !sum
