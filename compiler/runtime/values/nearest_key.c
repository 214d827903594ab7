// Finds the key that a missing one most likely misspells, as `closestKey` of core/check/suggest.ts
// does.
#include "seq.h"
#include "text.h"

typedef struct {
  int length;
  int32_t letters[LONGEST_WORD];
} Word;

typedef struct {
  Word wanted;
  int limit, tried;
  Value best;
} Search;

static bool read_word(Value value, Word *word) {
  if (kind_of(value) != KIND_STRING) return false;
  Text text = text_of(value);
  word->length = 0;
  for (size_t at = 0; at < text.bytes;) {
    if (word->length == LONGEST_WORD) return false;
    int32_t code = gg_decode(text, &at);
    word->letters[word->length++] = code >= 'A' && code <= 'Z' ? code - 'A' + 'a' : code;
  }
  return true;
}

static int lower(int a, int b) { return a < b ? a : b; }

// Swapping two neighbours is one edit.
static int distance(const Word *left, const Word *right) {
  int edits[LONGEST_WORD + 1][LONGEST_WORD + 1];
  const int32_t *a = left->letters, *b = right->letters;
  for (int row = 0; row <= left->length; row++) {
    for (int column = 0; column <= right->length; column++) {
      int best = row + column;
      if (row > 0 && column > 0) {
        best = lower(edits[row - 1][column], edits[row][column - 1]) + 1;
        best = lower(best, edits[row - 1][column - 1] + (a[row - 1] != b[column - 1]));
      }
      if (row > 1 && column > 1 && a[row - 1] == b[column - 2] && a[row - 2] == b[column - 1])
        best = lower(best, edits[row - 2][column - 2] + 1);
      edits[row][column] = best;
    }
  }
  return edits[left->length][right->length];
}

static void visit(Search *search, Value tree) {
  if (!is_cell(tree)) return;
  const Node *node = (const Node *)tree;
  visit(search, node->left);
  if (++search->tried > MOST_CANDIDATES) return;
  Word word;
  if (read_word(node->key, &word)) {
    int edits = distance(&search->wanted, &word);
    if (edits <= search->limit) search->best = node->key, search->limit = edits - 1;
  }
  visit(search, node->right);
}

Value gg_closest_key(Value map, Value key) {
  Search search = {0};
  if (!read_word(key, &search.wanted)) return 0;
  search.limit = lower(2, search.wanted.length / 3);
  visit(&search, map);
  return search.best;
}
