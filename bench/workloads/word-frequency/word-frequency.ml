module Counts = Map.Make (String)

let count_word counts word =
  if word = "" then counts
  else Counts.add word (1 + Option.value (Counts.find_opt word counts) ~default:0) counts

let rec count_lines counts =
  match input_line stdin with
  | line -> count_lines (List.fold_left count_word counts (String.split_on_char ' ' line))
  | exception End_of_file -> counts

let () =
  Counts.bindings (count_lines Counts.empty)
  |> List.stable_sort (fun (_, a) (_, b) -> Int.compare b a)
  |> List.iteri (fun rank (word, count) -> if rank < 10 then Printf.printf "%s %d\n" word count)
