// The weight-balanced trees behind sets and maps. A node that is not shared is updated in place.
// vm/runtime/maps/tree.ts balances alike, so both backends make the same comparisons.
#include "seq.h"

#define NODE_FIELDS (sizeof(Node) / sizeof(Value) - 1)

static inline Node *node_of(Value tree) {
  ASSERT(has_tag(tree, TAG_SET) || has_tag(tree, TAG_MAP));
  return (Node *)tree;
}

// Takes over the tree, and gives its root in a state that may be changed.
static inline Node *unshared(Value tree) {
  Cell *cell = cell_of(tree);
  if (LIKELY(cell->count == 1)) return node_of(tree);
  NOTE_COPY(NODE_FIELDS * sizeof(Value));
  Cell *copy = allocate(tag_of(cell), NODE_FIELDS);
  for (size_t at = 0; at < NODE_FIELDS; at++) copy->field[at] = retain(cell->field[at]);
  cell->count--;
  return (Node *)copy;
}

static inline Value *side_of(Node *node, bool right) { return right ? &node->right : &node->left; }
static inline size_t weight_of(Value tree) { return tree_size(tree) + 1; }

static inline Value resized(Node *node) {
  ASSERT(cell_of((Value)node)->count == 1);
  node->size = small_int(tree_size(node->left) + tree_size(node->right) + 1);
  return (Value)node;
}

// Lifts the child on one side above `node`.
static Value rotated(Node *node, bool right) {
  Node *child = unshared(*side_of(node, right));
  *side_of(node, right) = *side_of(child, !right);
  *side_of(child, !right) = resized(node);
  return resized(child);
}

// Apart from `balanced`, whose usual path then saves no registers.
static __attribute__((noinline)) Value lightened(Node *node, bool right) {
  Value *heavy = side_of(node, right);
  Value inner = *side_of(node_of(*heavy), !right), outer = *side_of(node_of(*heavy), right);
  if (weight_of(inner) >= 2 * weight_of(outer)) *heavy = rotated(unshared(*heavy), !right);
  return rotated(node, right);
}

static inline Value balanced(Node *node) {
  size_t left_weight = weight_of(node->left), right_weight = weight_of(node->right);
  bool right = right_weight > 3 * left_weight;
  return right || left_weight > 3 * right_weight ? lightened(node, right) : resized(node);
}

static inline const Node *find(Site site, Value tree, Value key) {
  while (is_cell(tree)) {
    int order = compare(site, key, node_of(tree)->key);
    if (order == 0) return node_of(tree);
    tree = order < 0 ? node_of(tree)->left : node_of(tree)->right;
  }
  return NULL;
}

Value gg_tree_lookup(Site site, Value tree, Value key) {
  const Node *node = find(site, tree, key);
  return node ? retain(node->value) : GG_UNSET;
}

Value gg_tree_member(Site site, Value set, Value key) { return retain(find(site, set, key)->key); }

// Every empty subtree is the empty set or map, which tells a new node its tag.
Value gg_tree_put(Site site, Value tree, Value key, Value value) {
  size_t base = gg.path.count;
  Value *link = &tree;
  while (is_cell(*link)) {
    Node *node = unshared(*link);
    *link = (Value)node;
    int order = compare(site, key, node->key);
    if (order == 0) {
      drop(key);
      drop(node->value);
      node->value = value;
      gg.path.count = base;
      return tree;
    }
    RESERVE(gg.path.items, gg.path.count, gg.path.capacity);
    gg.path.items[gg.path.count++] = link;
    link = side_of(node, order > 0);
  }
  Node *leaf = (Node *)allocate(*link == GG_EMPTY_SET ? TAG_SET : TAG_MAP, NODE_FIELDS);
  *leaf = (Node){leaf->header, small_int(1), *link, *link, key, value};
  *link = (Value)leaf;
  while (gg.path.count > base) {
    link = gg.path.items[--gg.path.count];
    *link = balanced(node_of(*link));
  }
  return tree;
}

static Value without_first(Value tree, Node **first) {
  Node *node = unshared(tree);
  if (!is_cell(node->left)) {
    *first = node;
    return node->right;
  }
  node->left = without_first(node->left, first);
  return balanced(node);
}

Value gg_tree_remove(Site site, Value tree, Value key) {
  if (!is_cell(tree)) return tree;
  Node *node = unshared(tree);
  int order = compare(site, key, node->key);
  if (order != 0) {
    Value *side = side_of(node, order > 0);
    *side = gg_tree_remove(site, *side, key);
    return balanced(node);
  }
  Value left = node->left, right = node->right;
  node->left = node->right = GG_NIL;
  drop((Value)node);
  if (!is_cell(left) || !is_cell(right)) return is_cell(left) ? left : right;
  right = without_first(right, &node);
  node->left = left;
  node->right = right;
  return balanced(node);
}

const Node *gg_node_at(Value tree, size_t index) {
  for (;;) {
    size_t before = tree_size(node_of(tree)->left);
    if (index == before) return node_of(tree);
    tree = *side_of(node_of(tree), index > before);
    if (index > before) index -= before + 1;
  }
}

// Adds the entries from `start` up to `end`, counted within `tree`.
static void add_entries(ListBuilder *list, Value tree, int64_t start, int64_t end) {
  while (is_cell(tree) && end > 0) {
    const Node *node = node_of(tree);
    int64_t own = tree_size(node->left);
    if (start < own) add_entries(list, node->left, start, end);
    if (start <= own && own < end) {
      Value key = retain(node->key);
      add_element(list,
                  has_tag(tree, TAG_MAP) ? make_two(TAG_TUPLE, key, retain(node->value)) : key);
    }
    tree = node->right;
    start -= own + 1;
    end -= own + 1;
  }
}

static Value next_batch(Value state);

// Batches double up to a limit, so the first entry costs O(log n) and each later one O(1).
static Value entries_from(Value tree, size_t start) {
  size_t end = start + 1 + (start < 256 ? start : 256);
  ListBuilder list = {GG_NIL, NULL};
  add_entries(&list, tree, start, end);
  if (end >= tree_size(tree)) drop(tree);
  else end_with(&list, lazy_list(next_batch, make_two(TAG_TUPLE, tree, small_int(end))));
  return list.list;
}

static Value next_batch(Value state) {
  Value tree = retain(cell_of(state)->field[0]);
  size_t start = to_int(cell_of(state)->field[1]);
  drop(state);
  return entries_from(tree, start);
}

Value gg_tree_list(Value tree) { return entries_from(tree, 0); }
