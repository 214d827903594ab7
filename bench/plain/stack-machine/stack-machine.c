// Runs a stack machine whose program sums the squares of n down to 1, modulo 1000003.
#include <stdio.h>
#include <stdlib.h>

enum op { PUSH, LOAD, STORE, ADD, MUL, REM, JUMP_IF, HALT };

struct instruction {
  enum op op;
  long arg;
};

static const struct instruction code[] = {
    {LOAD, 0}, {LOAD, 0},  {MUL, 0}, {LOAD, 1},  {ADD, 0},  {PUSH, 1000003}, {REM, 0},  {STORE, 1},
    {LOAD, 0}, {PUSH, -1}, {ADD, 0}, {STORE, 0}, {LOAD, 0}, {JUMP_IF, 0},    {HALT, 0},
};

int main(int argc, char **argv) {
  int n = argc > 1 ? atoi(argv[1]) : 10;
  long memory[2] = {n, 0};
  long stack[16] = {0};
  int top = 0;
  int pc = 0;
  for (;;) {
    struct instruction now = code[pc++];
    switch (now.op) {
      case PUSH: stack[top++] = now.arg; break;
      case LOAD: stack[top++] = memory[now.arg]; break;
      case STORE: memory[now.arg] = stack[--top]; break;
      case ADD:
        top--;
        stack[top - 1] += stack[top];
        break;
      case MUL:
        top--;
        stack[top - 1] *= stack[top];
        break;
      case REM:
        top--;
        stack[top - 1] %= stack[top];
        break;
      case JUMP_IF:
        if (stack[--top] != 0) pc = now.arg;
        break;
      case HALT: printf("%ld\n", memory[1]); return 0;
    }
  }
}
