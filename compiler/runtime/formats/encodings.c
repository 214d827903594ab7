// Turns UTF-16 and Windows-1252 into UTF-8.
#include "../driver/driver.h"

// Stands for damaged UTF-16. UTF-8 never has this byte, so the readers refuse or repair it.
#define DAMAGED '\xff'

// Of the bytes from 0x80 to 0x9f. All others are their own code points.
static const uint16_t windows_1252[] = {
    0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
    0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};

static size_t from_windows_1252(File *file) {
  for (size_t at = 0; at < file->raw.bytes; at++) {
    uint8_t byte = file->raw.data[at];
    if (byte < 0x80) file->bytes.data[file->bytes.bytes++] = byte;
    else gg_put_code_point(&file->bytes, byte < 0xa0 ? windows_1252[byte - 0x80] : byte);
  }
  return file->raw.bytes;
}

static uint32_t unit_at(const File *file, size_t at) {
  uint32_t first = (uint8_t)file->raw.data[at], second = (uint8_t)file->raw.data[at + 1];
  return file->encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static size_t from_utf16(File *file) {
  size_t at = 0, end = file->raw.bytes;
  for (; at + 2 <= end; at += 2) {
    uint32_t code = unit_at(file, at);
    if (code >> 10 == 0xd800 >> 10) {
      if (at + 4 > end) break;
      uint32_t low = unit_at(file, at + 2);
      if (low >> 10 == 0xdc00 >> 10) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        at += 2;
      }
    }
    if (code >> 11 == 0xd800 >> 11) put_byte(&file->bytes, DAMAGED);
    else gg_put_code_point(&file->bytes, code);
  }
  if (at == end || !file->has_ended) return at;
  put_byte(&file->bytes, DAMAGED);
  return end;
}

void gg_decode_file(File *file) {
  ASSERT(file->encoding != UTF8);
  Buffer *raw = &file->raw;
  // No byte gives more than three, so nothing below has to grow the buffer.
  gg_make_room(&file->bytes, 3 * raw->bytes + READ_PADDING);
  size_t used = file->encoding == WINDOWS_1252 ? from_windows_1252(file) : from_utf16(file);
  ASSERT(used <= raw->bytes && file->bytes.bytes + READ_PADDING <= file->bytes.capacity);
  memmove(raw->data, raw->data + used, raw->bytes -= used);
}
