// The fields that the program reads, as core/fields/fields.ts finds them. NULL is a whole value.
#pragma once
#include "formats.h"

// Under this key, which is no UTF-8, a record that lacks a needed key keeps its object's text.
#define UNREAD_TEXT "\xff"

#define REMEMBERED_KEYS 64
#define SHAPES_OF_FIELDS 8
#define UNREAD_SLOT 0xff

// How a key was last spelt, from its opening quote up to its value. The next is likely the same.
typedef struct {
  char text[30];
  uint8_t bytes, slot;
} Spelling;

typedef struct Fields {
  bool of_elements;       // Then `parts[0]` is all that counts.
  uint32_t count, needed; // `needed` has a bit for each slot whose key must be there.
  Value keys[MOST_RECORD_KEYS];
  struct Fields *parts[MOST_RECORD_KEYS];
  struct {
    uint32_t present;
    Value shape;
  } shapes[SHAPES_OF_FIELDS];
  Spelling spellings[REMEMBERED_KEYS]; // By their place in the object.
} Fields;

extern const char gg_fields[];

// fields.c
Fields *gg_fields_for(const Format *format);
void gg_free_fields(Fields *fields);
size_t gg_slot_of_field(const Fields *fields, Text key); // Or `UNREAD_SLOT`.
// The record of the slots that are `present`. It takes over their values.
Value gg_record_of_fields(Fields *fields, uint32_t present, const Value *values);
