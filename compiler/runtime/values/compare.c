// The order of all values.
#include "seq.h"
#include "text.h"

#define UP_TO_THE_PARTS 2
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static Kind rank_of(Kind kind) { return kind == KIND_FLOAT ? KIND_INT : kind; }

static int compare_outsides(Site site, Value left, Value right) {
  Kind kind = kind_of(left), other = kind_of(right);
  if (rank_of(kind) != rank_of(other)) return ORDER(kind, other);
  switch (kind) {
    case KIND_BOOL:
    case KIND_UNIT: return ORDER(left, right);
    case KIND_INT:
      return other == KIND_INT ? ORDER(to_int(left), to_int(right))
                               : gg_compare_mixed(to_int(left), to_float(right));
    case KIND_FLOAT:
      return other == KIND_FLOAT ? ORDER(to_float(left), to_float(right))
                                 : -gg_compare_mixed(to_int(right), to_float(left));
    case KIND_NAME: return left == right ? 0 : compare_texts(gg_spelling(left), gg_spelling(right));
    case KIND_STRING: return compare_texts(text_of(left), text_of(right));
    case KIND_TUPLE: {
      int order = ORDER(size_of(cell_of(left)), size_of(cell_of(right)));
      return order ? order : UP_TO_THE_PARTS;
    }
    case KIND_FUNCTION: gg_fail(site, FAULT_FUNCTIONS_COMPARED, 0, 0);
    default: return UP_TO_THE_PARTS;
  }
}

typedef struct ComparedLevel {
  Cursor left, right;
} Level;

static int compare_parts(Site site, Value left, Value right) {
  size_t base = gg.compared.count;
  Level level = {cursor_on(left), cursor_on(right)};
  for (;;) {
    int has_left = gg_next(&level.left, &left), has_right = gg_next(&level.right, &right);
    int order = has_left && has_right ? compare_outsides(site, left, right) : has_left - has_right;
    if (order == UP_TO_THE_PARTS) {
      RESERVE(gg.compared.items, gg.compared.count, gg.compared.capacity);
      gg.compared.items[gg.compared.count++] = level;
      level = (Level){cursor_on(left), cursor_on(right)};
    } else if (order != 0 || (!has_left && gg.compared.count == base)) {
      gg.compared.count = base;
      return order;
    } else if (!has_left) {
      level = gg.compared.items[--gg.compared.count];
    }
  }
}

int gg_compare_slowly(Site site, Value left, Value right) {
  int order = compare_outsides(site, left, right);
  if (order != UP_TO_THE_PARTS) return order;
  if (!has_tag(left, TAG_TUPLE)) return compare_parts(site, left, right);
  // The usual keys, tuples of plain values, need no cursors.
  for (size_t at = 0; at < size_of(cell_of(left)); at++) {
    Value a = cell_of(left)->field[at], b = cell_of(right)->field[at];
    order = a & b & 1 ? ORDER((int64_t)a, (int64_t)b) : compare_outsides(site, a, b);
    if (order == UP_TO_THE_PARTS) order = compare_parts(site, a, b);
    if (order != 0) break;
  }
  return order;
}

int64_t gg_compare(Site site, Value left, Value right) { return compare(site, left, right); }

int64_t gg_compare_strings(Value left, Value right) { return compare(NO_SITE, left, right); }

int64_t gg_compare_alike(Site site, Value left, Value right) {
  if (rank_of(kind_of(left)) != rank_of(kind_of(right)))
    gg_fail(site, FAULT_MIXED_ORDER, left, right);
  return compare(site, left, right);
}
