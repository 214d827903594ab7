// What an executable does around its program: options, files, records and jobs.
#pragma once
#include <stdlib.h>

#include "../formats/io.h"
#include "../formats/records.h"

// An executable has one run, whose threads share its input and output. A library has one for each
// call, so there each variable marked `PER_RUN` belongs to a thread, and is reset after the call.
#ifdef LIBRARY
#define IS_LIBRARY true
#define PER_RUN _Thread_local
#else
#define IS_LIBRARY false
#define PER_RUN
#endif

// A `wording` is a `MESSAGE_…`: a text and a hint, in which each `%s` takes the next of some words.
#define WORDS(...) ((const char *const[]){__VA_ARGS__})
#define DIGITS(number) gg_digits(number).text

// errors.c
_Noreturn void gg_fail_input(const char *wording, const char *const *words);
void gg_say(const char *wording, const char *const *words); // On stderr, with no line end.
// Says this thread's failure. `file` names the record that caused it, or is NULL.
void gg_report_failure(const char *file, size_t line);

static inline int failure_status(void) {
  return strcmp(gg.thread.failure.code, "input") == 0 ? 2 : 1;
}

// Passes over `count` texts of one of the program's tables.
static inline const char *skip_texts(const char *text, int64_t count) {
  while (count-- > 0) text += strlen(text) + 1;
  return text;
}

// options.c
// No thread changes these once the program runs.
extern Options gg_options;
extern char **gg_operands;
extern size_t gg_operand_count;
void gg_parse_options(char **arguments);

// parameters.c
void gg_give_param(const char *pair);
void gg_check_parameters(void);
void gg_list_parameters(void);
void gg_forget_parameters(void);

// main.c
void gg_check_leaks(void); // Of this thread, if the program was built to.
_Noreturn void gg_finish(void);

// profile.c
#ifdef PROFILE
void gg_start_profile(void);
void gg_report_profile(void); // Comes last, however a run ends.
#else
static inline void gg_start_profile(void) {}
static inline void gg_report_profile(void) {}
#endif

// buffers.c
// Makes room for `more` bytes in a buffer that belongs to no heap, so that threads can pass it on.
void gg_make_room(Buffer *buffer, size_t more);
void gg_append_bytes(Buffer *buffer, Text text);
void gg_empty_buffer(Buffer *buffer); // Frees it if it has grown unusually large.

static inline void discard_buffer(Buffer *buffer) {
  free(buffer->data);
  *buffer = (Buffer){0};
}

// Large enough to make system calls and locks cheap, and small enough for a core's own cache.
#define CHUNK_BYTES ((size_t)256 << 10)

// file.c
typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG, WINDOWS_1252 } Encoding;

typedef struct {
  const char *name;
  int descriptor;
  Encoding encoding;
  bool is_stdin, has_ended, lines_end_at_cr;
  Buffer raw;   // What is not yet decoded.
  Buffer bytes; // UTF-8, unless the file is damaged. Those from `start` on have not been taken.
  size_t start, line, column; // The column is in code points, and kept where records share lines.
} File;

void gg_open_file(File *file, const char *operand);
bool gg_read_more(File *file);      // Waits only until something has come. False at the end.
void gg_find_line_ends(File *file); // Turns CRs into LFs, if there is no LF at all.

static inline Text untaken(const File *file) {
  return (Text){text_in(&file->bytes).data + file->start, file->bytes.bytes - file->start};
}

// streams.c
void gg_open_descriptor(File *file);
void gg_close_file(File *file);
// Reads to just past the buffer's bytes, with `READ_PADDING` after that. Gives 0 at the end.
size_t gg_read_piece(const File *file, Buffer *buffer, size_t most);
bool gg_has_no_lf_ahead(const File *file); // Whether that is known of the rest of it.
void gg_write_out(Text text);              // Past the buffer of stdout, which must be empty.
_Noreturn void gg_exit_failing(const char *file, size_t line); // Reports, and ends the run.

// encodings.c
// Moves what is whole from `raw` to `bytes`. What is damaged becomes a byte that UTF-8 never has.
void gg_decode_file(File *file);

// chunks.c
typedef struct {
  const Format *format; // The same for all chunks of a file, and lasts for ever.
  Text text;            // Whole records, with `READ_PADDING` after them.
  size_t line, column;
  Buffer store;
} Chunk;

// About `bytes` of the input, but one record at least, or false at its end. A mode with no records
// gets all of its file. One thread at a time may call this.
bool gg_next_chunk(Chunk *chunk, size_t bytes);
void gg_rewind_chunks(void);

// input.c
Value gg_read_input(void);
Value gg_repaired_string(Text text);
void gg_start_reading(const Chunk *chunk, size_t at, size_t line);
void gg_stop_reading(void);
Value gg_next_record(void); // Of that chunk, or `GG_UNSET`. It skips or fails as the options say.
void gg_skip_record(const char *wording, const char *const *words);
void gg_report_skips(void);
void gg_rewind_input(void);

// output.c
Writer *gg_writer(void); // This heap's.
void gg_stop_writing(void);
void gg_for_elements(Value seq, void (*take)(Value element)); // Both take over their value.
void gg_write_result(Value result);

// each.c
// Evaluates the modules, unless this heap keeps their values. Only the first time shows traces.
void gg_prepare(bool is_first);
_Noreturn void gg_run_each(void);
void gg_rewind_each(void);

// jobs.c
#define MOST_JOBS 256
extern _Atomic size_t gg_busy_cores; // Those with a chunk or a task: both count against `--jobs`.

typedef struct {
  void (*process)(const Chunk *chunk); // Called by any thread. It writes with `gg_answer`.
  void (*deliver)(Text answer);        // Called by one thread at a time, in the order of the input.
  void (*leave)(void);                 // Called by each thread when there are no more chunks.
  void (*finish)(void);                // Called last, by one thread. It must end the process.
} Work;

// Starts no more `jobs` than can each have a heap like this thread's.
_Noreturn void gg_run_jobs(Work work, size_t jobs);
void gg_answer(Text text);
// Returns once all earlier chunks, and what this one has answered so far, are delivered.
void gg_await_turn(void);
