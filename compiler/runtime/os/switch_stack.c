// Calls a function on another stack, which C has no portable way to do: musl lacks `makecontext`.
// See `gg_call_at` in stack.h.
__asm__(
    ".pushsection .text.gg_call_at, \"ax\"\n"
    ".p2align 4\n"
    ".globl gg_call_at\n"
    ".hidden gg_call_at\n"
    ".type gg_call_at, %function\n"
    "gg_call_at:\n"
#if defined(__x86_64__)
    "  push %rbp\n"
    "  mov %rsp, %rbp\n"
    "  mov %rsi, %rsp\n"
    "  call *%rdi\n"
    "  leave\n"
#elif defined(__aarch64__)
    "  stp x29, x30, [sp, -16]!\n"
    "  mov x29, sp\n"
    "  mov sp, x1\n"
    "  blr x0\n"
    "  mov sp, x29\n"
    "  ldp x29, x30, [sp], 16\n"
#else
#error "the runtime cannot switch stacks on this machine"
#endif
    "  ret\n"
    ".popsection");
