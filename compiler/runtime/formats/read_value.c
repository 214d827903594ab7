// Reads a value in its printed form. It accepts what vm/formats/data.ts does, except graphs, and
// takes any character beyond ASCII that is not white space for a letter.
#include "io.h"
#include "../values/seq.h"

// The next byte after white space and comments.
static int peek(Reader *reader) {
  bool in_comment = false;
  for (size_t next = reader->at; next < reader->text.bytes; reader->at = next) {
    int32_t code = gg_decode(reader->text, &next);
    in_comment = code == '*' || (in_comment && code != '\n' && code != '\r');
    if (!in_comment && !gg_is_white_space(code)) break;
  }
  return byte_at(reader);
}

static bool accept(Reader *reader, char byte) {
  bool found = peek(reader) == byte;
  reader->at += found;
  return found;
}

static Text scan_name(const Reader *reader) {
  Text rest = unread(reader);
  size_t end = 0;
  for (size_t next = 0; next < rest.bytes; end = next) {
    int32_t code = gg_decode(rest, &next);
    bool is_letter =
        code >= 0x80 ? !gg_is_white_space(code) : (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
    if (!is_letter && code != '!' && code != '_' &&
        !(end > 0 && code < 0x80 && is_digit((char)code)))
      break;
  }
  return (Text){rest.data, end};
}

static bool accept_name(Reader *reader, const char *spelling) {
  bool found = compare_texts(scan_name(reader), text_from(spelling)) == 0;
  if (found) reader->at += strlen(spelling);
  return found;
}

static Value read_name(Reader *reader) {
  Text name = scan_name(reader);
  if (name.bytes == 0 || (name.bytes == 1 && name.data[0] == '_'))
    gg_refuse(reader, "expected a value");
  if (name.data[0] == '!') gg_refuse(reader, "a name that starts with `!` is not data");
  reader->at += name.bytes;
  return gg_name(name);
}

static Value read_any(Reader *reader, int depth);

// The reader is at the opening bracket. Gives the elements as a list.
static Value read_elements(Reader *reader, char close, int depth) {
  if (depth >= MAX_NESTING) gg_refuse(reader, TOO_MANY_BRACKETS(MAX_NESTING));
  reader->at++;
  ListBuilder elements = {GG_NIL, NULL};
  while (!accept(reader, close)) {
    add_element(&elements, read_any(reader, depth + 1));
    if (accept(reader, ',') || peek(reader) == close) continue;
    gg_refuse(reader, close == ')' ? "expected `)` or `,`" : "expected `,` or `]`");
  }
  return elements.list;
}

// The list after the name of a call.
static Value read_operand(Reader *reader, int depth) {
  bool bracketed = accept(reader, '<') && (peek(reader) == '[' || peek(reader) == '(');
  Value list = bracketed ? read_any(reader, depth) : GG_UNIT;
  if (kind_of(list) != KIND_LIST)
    gg_refuse(reader, "the only calls in data are `!toSet`, `!toMap` and `!toArray` of `[...]`");
  return list;
}

static Value read_keyed(Reader *reader, Value tree, int depth) {
  bool is_set = tree == GG_EMPTY_SET;
  Value list = read_operand(reader, depth);
  EACH_CELL (cell, list) {
    Value element = cell->field[0];
    if (!is_set && !(has_tag(element, TAG_TUPLE) && size_of(cell_of(element)) == 2)) {
      gg_refuse(reader, "`!toMap` needs (key, value) pairs");
    }
    Value key = is_set ? element : cell_of(element)->field[0];
    Value value = is_set ? GG_UNIT : retain(cell_of(element)->field[1]);
    tree = gg_tree_put(NO_SITE, tree, retain(key), value, NO_RANK);
  }
  drop(list);
  return tree;
}

static Value read_any(Reader *reader, int depth) {
  switch (peek(reader)) {
    case '"': return gg_read_string(reader);
    case '(': return gg_to_tuple(read_elements(reader, ')', depth));
    case '[': return read_elements(reader, ']', depth);
    case '\'': reader->at++; return read_name(reader);
    case '{': gg_refuse(reader, "a graph is not data; only `ginger eval` takes one as an argument");
  }
  Text digits = unread(reader);
  if ((digits.bytes = gg_scan_number(digits)) > 0) {
    Value number = gg_parse_number(digits, false);
    if (number == GG_UNSET) gg_refuse(reader, "the number is too large");
    reader->at += digits.bytes;
    return number;
  }
  if (accept_name(reader, "!true")) return GG_TRUE;
  if (accept_name(reader, "!false")) return GG_FALSE;
  if (accept_name(reader, "!toSet")) return read_keyed(reader, GG_EMPTY_SET, depth);
  if (accept_name(reader, "!toMap")) return read_keyed(reader, GG_EMPTY_MAP, depth);
  if (accept_name(reader, "!toArray")) return gg_array_of(read_operand(reader, depth));
  return read_name(reader);
}

Value gg_read_value(Text text, const char *name) {
  Reader reader = {text, 0, name};
  Value value = read_any(&reader, 0);
  if (peek(&reader) >= 0) gg_refuse(&reader, "expected the end of the text");
  return value;
}
