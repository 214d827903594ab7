// The weight-balanced trees behind sets and maps. A node that is not shared is updated in place.
//
// A tree's shape cannot be seen, although comparing keys can compute lazy cells. A search in any
// shape meets the key's two neighbours, and no other key has more in common with it than they do.
#include "seq.h"

static inline Node *node_of(Value tree) {
  ASSERT(has_tag(tree, TAG_SET) || has_tag(tree, TAG_MAP));
  return (Node *)tree;
}

// Takes over the tree, and gives its root in a state that may be changed.
static inline Node *unshared(Value tree) {
  Cell *cell = cell_of(tree);
  if (LIKELY(cell->count == 1)) return node_of(tree);
  NOTE_COPY(size_of(cell) * sizeof(Value));
  const Node *node = node_of(tree);
  Node *copy = (Node *)allocate(tag_of(cell), size_of(cell));
  *copy = (Node){copy->header,      node->size,         0, retain(node->left), retain(node->right),
                 retain(node->key), retain(node->value)};
  if (has_rank(node)) copy->rank[0] = node->rank[0];
  cell->count--;
  return copy;
}

// The same, for where sharing is rare. It keeps the copying out of line, and executables small.
static __attribute__((noinline)) Node *copied(Value tree) { return unshared(tree); }
static inline Node *seldom_shared(Value tree) {
  return LIKELY(cell_of(tree)->count == 1) ? node_of(tree) : copied(tree);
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
  Node *child = seldom_shared(*side_of(node, right));
  *side_of(node, right) = *side_of(child, !right);
  *side_of(child, !right) = resized(node);
  return resized(child);
}

// Apart from `balanced`, whose usual path then saves no registers.
static __attribute__((noinline)) Value lightened(Node *node, bool right) {
  Value *heavy = side_of(node, right);
  Value inner = *side_of(node_of(*heavy), !right), outer = *side_of(node_of(*heavy), right);
  if (weight_of(inner) >= 2 * weight_of(outer)) *heavy = rotated(seldom_shared(*heavy), !right);
  return rotated(node, right);
}

static inline Value balanced(Node *node) {
  size_t left_weight = weight_of(node->left), right_weight = weight_of(node->right);
  bool right = right_weight > 3 * left_weight;
  return right || left_weight > 3 * right_weight ? lightened(node, right) : resized(node);
}

Node *gg_tree_find(Site site, Value tree, Value key) {
  while (is_cell(tree)) {
    int order = compare(site, key, node_of(tree)->key);
    if (order == 0) return node_of(tree);
    tree = order < 0 ? node_of(tree)->left : node_of(tree)->right;
  }
  return NULL;
}

Value *gg_tree_unique_slot(Value tree, Value key) {
  while (is_cell(tree) && cell_of(tree)->count == 1) {
    int order = compare(NO_SITE, key, node_of(tree)->key);
    if (order == 0) return &node_of(tree)->value;
    tree = *side_of(node_of(tree), order > 0);
  }
  return NULL;
}

// What the tree's credit will be after an update. One of a shared tree forfeits all but a debt.
static inline int32_t credit_after(Value tree) {
  if (!is_cell(tree)) return 0;
  int32_t credit = node_of(tree)->credit;
  if (cell_of(tree)->count > 1) return credit < 0 ? credit : 0;
  return credit + (credit < INT32_MAX);
}

static inline Value with_credit(Value tree, int32_t credit) {
  if (is_cell(tree) && cell_of(tree)->count == 1) node_of(tree)->credit = credit;
  return tree;
}

// Every empty subtree is the empty set or map, which tells a new node its tag.
Value gg_tree_put(Site site, Value tree, Value key, Value value, Value rank) {
  int32_t credit = credit_after(tree);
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
      return with_credit(tree, credit);
    }
    RESERVE(gg.path.items, gg.path.count, gg.path.capacity);
    gg.path.items[gg.path.count++] = link;
    link = side_of(node, order > 0);
  }
  *link = (Value)new_leaf(*link == GG_EMPTY_SET, key, value, rank);
  while (gg.path.count > base) {
    link = gg.path.items[--gg.path.count];
    *link = balanced(node_of(*link));
  }
  return with_credit(tree, credit);
}

static Value without_first(Value tree, Node **first) {
  Node *node = seldom_shared(tree);
  if (!is_cell(node->left)) {
    *first = node;
    return node->right;
  }
  node->left = without_first(node->left, first);
  return balanced(node);
}

static Value without(Site site, Value tree, Value key) {
  if (!is_cell(tree)) return tree;
  Node *node = unshared(tree);
  int order = compare(site, key, node->key);
  if (order != 0) {
    Value *side = side_of(node, order > 0);
    *side = without(site, *side, key);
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

Value gg_tree_remove(Site site, Value tree, Value key) {
  int32_t credit = credit_after(tree);
  return with_credit(without(site, tree, key), credit);
}

const Node *gg_node_at(Value tree, size_t index) {
  for (;;) {
    size_t before = tree_size(node_of(tree)->left);
    if (index == before) return node_of(tree);
    tree = *side_of(node_of(tree), index > before);
    if (index > before) index -= before + 1;
  }
}
