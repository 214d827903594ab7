// Strings on their way to and from the C functions that a program declares.
#include "text.h"

// The program has put a NUL at its end.
int64_t gg_c_text(Value string) { return (intptr_t)text_of(string).data; }

// Gives `GG_UNSET` for what is not UTF-8.
Value gg_from_c(int64_t pointer) {
  if (!pointer) return GG_UNIT;
  Text text = text_from((const char *)(intptr_t)pointer);
  return gg_is_utf8(text) ? gg_string(text) : GG_UNSET;
}
