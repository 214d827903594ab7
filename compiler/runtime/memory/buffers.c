// Buffers that belong to no heap.
#include <stdlib.h>

#include "../driver/driver.h"
#include "../os/system.h"

void gg_make_room(Buffer *buffer, size_t more) {
  ASSERT(buffer->bytes <= buffer->capacity);
  // One byte more stays free, for a NUL.
  if (LIKELY(buffer->capacity - buffer->bytes > more)) return;
  size_t needed = buffer->bytes + more + 1, most = least(gg_memory_limit() / 4, UINT32_MAX);
  size_t capacity = least(needed + buffer->capacity, most);
  probe_stack();
  char *data = needed <= most ? realloc(buffer->data, capacity) : NULL;
  if (!data) gg_out_of_memory();
  buffer->data = data;
  buffer->capacity = capacity;
}

void gg_append_bytes(Buffer *buffer, Text text) {
  gg_make_room(buffer, text.bytes);
  if (text.bytes > 0) memcpy(buffer->data + buffer->bytes, text.data, text.bytes);
  buffer->bytes += text.bytes;
}

void gg_empty_buffer(Buffer *buffer) {
  buffer->bytes = 0;
  if (buffer->capacity <= 8 * CHUNK_BYTES) return;
  probe_stack();
  free(buffer->data);
  *buffer = (Buffer){0};
}
