// The exact JSON reader, with json_objects.c and json_tokens.c. It accepts and refuses just what
// vm/formats/json-read-exact.ts does.
#include <stdio.h>

#include "io.h"
#include "json.h"
#include "../values/map.h"

COLD JsonParser *gg_new_parser(Fields *fields) {
  JsonParser *parser = memset(gg_resize(NULL, sizeof *parser), 0, sizeof *parser);
  parser->fields = fields;
  return parser;
}

COLD void gg_free_parser(JsonParser *parser) {
  if (!parser) return;
  for (size_t at = 0; at < CACHED_SHAPES; at++) gg_drop(parser->shapes[at]);
  gg_free_fields(parser->fields);
  gg_release_block(parser->held.items);
  gg_release_block(parser->scratch.data);
  gg_release_block(parser->copy.data);
  gg_release_block(parser);
}

static __attribute__((noinline)) Parsed read_array(JsonParser *parser, const char *at,
                                                   Fields *element, int depth) {
  ListBuilder elements = {GG_NIL, NULL};
  at = after_blanks(parser, at);
  Step step = {at + (*at == ']'), *at == ']'};
  while (!step.is_closed) {
    Parsed part = gg_json_value(parser, step.next, element, depth);
    if (part.next) add_element(&elements, part.value);
    step = part.next ? next_step(parser, part.next, ']') : (Step){NULL, true};
  }
  if (!step.next) gg_drop(elements.list);
  return (Parsed){step.next, step.next ? elements.list : 0};
}

static __attribute__((noinline)) Parsed read_string(JsonParser *parser, const char *at) {
  const char *end = after_plain_text(at + 1);
  if (LIKELY(*end == '"')) return (Parsed){end + 1, padded_string((Text){at + 1, end - at - 1})};
  Text text;
  at = gg_json_text(parser, at, &text);
  return (Parsed){at, at ? gg_string(text) : 0};
}

Parsed gg_json_value(JsonParser *parser, const char *at, Fields *fields, int depth) {
  if (*at == '"') return read_string(parser, at);
  if ((*at | 0x20) != '{') return gg_json_scalar(parser, at);
  if (UNLIKELY(depth++ >= MAX_JSON_NESTING)) return gg_json_refuse(parser, at, JSON_NESTING);
  bool of_elements = fields && fields->of_elements;
  if (*at == '[') return read_array(parser, at + 1, of_elements ? fields->parts[0] : NULL, depth);
  return fields && !of_elements ? gg_some_fields(parser, at + 1, fields, depth)
                                : gg_whole_object(parser, at + 1, depth);
}

Parsed gg_json_document(JsonParser *parser, const char *at) {
  ASSERT(at <= parser->end && *parser->end == 0);
  Parsed document = gg_json_value(parser, after_blanks(parser, at), parser->fields, 0);
  if (!document.next || is_json_end(parser, document.next)) return document;
  at = gg_json_blanks(parser, document.next);
  if (is_json_end(parser, at)) return (Parsed){at, document.value};
  gg_drop(document.value);
  bool starts_value = parser != gg.json && *at && strchr("{[\"-0123456789tfn", *at);
  return gg_json_expected(parser, at, starts_value ? JSON_SEVERAL_DOCUMENTS : JSON_END);
}

// The parser of `!parseJson`, on a padded copy of the string.
static Parsed parse_copy(Value string, bool lenient) {
  if (!gg.json) gg.json = gg_new_parser(NULL);
  Text text = text_of(string);
  Buffer *copy = &gg.json->copy;
  copy->bytes = 0;
  put_text(copy, text);
  gg_pad(copy);
  gg.json->end = copy->data + copy->bytes;
  gg.json->lenient = gg.json->big_ints_as_strings = lenient;
  return gg_json_document(gg.json, copy->data);
}

void gg_forget_shapes(void) {
  gg_free_parser(gg.json);
  gg.json = NULL;
}

// Gives `GG_UNSET` for bad JSON if it `has_default`.
Value gg_parse_json(Site site, Value string, int64_t has_default) {
  Parsed document = parse_copy(string, false);
  if (document.next || has_default) return document.next ? document.value : GG_UNSET;
  Text before = {gg.json->copy.data, gg.json->problem_at - gg.json->copy.data};
  // A fault is its code, its text and its hint, with a zero after each.
  char fault[256];
  snprintf(fault, sizeof fault, "range%cthe string is not valid JSON at line %zu, column %zu: %s%c",
           0, 1 + gg_count_lines(before), 1 + gg_column_after(before, 0), gg.json->problem, 0);
  gg_fail(site, fault, 0, 0);
}

COLD Value gg_tree_of_all_keys(Value map) {
  Value tree = gg_plain_tree(map), mark = gg_string(text_from(UNREAD_TEXT));
  Value text = gg_lookup(NO_SITE, tree, mark);
  if (text == GG_UNSET) {
    gg_drop(mark);
    return tree;
  }
  Value whole = parse_copy(text, true).value;
  ASSERT(whole && kind_of(whole) == KIND_MAP);
  // Starting from the whole object spares every executable the code that removes a key.
  Value all = gg_plain_tree(whole);
  for (size_t at = 0; at < keyed_size(map); at++) {
    Value key = gg_entry_at(map, at).key;
    if (kind_of(key) != KIND_STRING || compare_texts(text_of(key), text_of(mark)))
      all = gg_tree_put(NO_SITE, all, retain(key), GG_UNIT, NO_RANK);
  }
  gg_drop(tree);
  gg_drop(whole);
  gg_drop(text);
  gg_drop(mark);
  return all;
}
