import { describe, expect, it } from "vitest";
import { compile, evaluate, GingerError, Name, Tuple } from "../../index.js";

const edge = (text, input?, options?) => evaluate(`{ !out = ${text} }`, input, options);

function errorOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(GingerError);
    return error;
  }
  throw new Error("nothing was thrown");
}

describe("a host's value", () => {
  it.each([
    [41, "41"],
    [-0, "0"],
    [1.5, "1.5"],
    [2 ** 53, "9007199254740992.0"],
    [5n, "5"],
    [-(2n ** 63n), "-9223372036854775808"],
    ["é😀", '"é😀"'],
    [true, "!true"],
    [null, "()"],
    [undefined, "()"],
    [[1, [2, []], undefined], "[1, [2, []], ()]"],
    [new Set([2, 1]), "!toSet < [1, 2]"],
    [{ b: 1, a: {} }, '!toMap < [("a", !toMap < []), ("b", 1)]'],
    [Object.assign(Object.create(null), { a: 1 }), '!toMap < [("a", 1)]'],
    [new Map([[[1], new Name("one")]]), "!toMap < [([1], one)]"],
    [new Tuple(1, new Tuple("a", [])), '(1, ("a", []))'],
    [new Tuple([7]), "7"],
    [new Tuple([]), "()"],
    [Math.abs, "<fn>"],
  ])("%o is %s", (value, printed) => {
    expect(edge("!show < !in", value)).toBe(printed);
  });

  const cyclic = { items: [] };
  cyclic.items.push(cyclic);

  it.each([
    [Number.NaN, "input is NaN"],
    [{ order: { items: [1, Number.POSITIVE_INFINITY] } }, "input.order.items[1] is Infinity"],
    [{ "due date": new URL("a:b") }, 'input["due date"] is an instance of URL'],
    [[2n ** 63n], "input[0] is a bigint beyond 64 bits"],
    [new Map([["k", Symbol()]]), "input.k is a symbol"],
    [new Tuple(1, "\ud800"), "input[1] is a string with half of a surrogate pair"],
    [new Name("!add"), "input is a Name that is reserved"],
    [Promise.resolve(), "input is an instance of Promise"],
    [cyclic, "input.items[0] is a cyclic object"],
  ])("%o is refused", (value, message) => {
    const error = errorOf(() => edge("!in", value));
    expect(error).toMatchObject({ code: "input", message: expect.stringContaining(message) });
  });

  it("may hold one object twice, and be nested very deeply", () => {
    const shared = { a: 1 };
    expect(edge("!in", [shared, shared])).toEqual([shared, shared]);
    let deep = [];
    for (let level = 0; level < 100_000; level++) deep = [deep];
    expect(edge("!size < !show < !in", deep)).toBe(200_002);
  });

  it("is read only as far as the program looks", () => {
    const read = [];
    const order = { total: 3, when: /a/ };
    for (const key of ["tax", "notes"]) {
      Object.defineProperty(order, key, { enumerable: true, get: () => read.push(key) });
    }
    expect(edge('!add < (!get < (!in, "total"), !get < (!in, "tax"))', order)).toBe(4);
    expect(read).toEqual(["tax"]);
  });

  it("with a getter that throws is an input error with that cause", () => {
    const cause = new Error("no connection");
    const order = {
      get total() {
        throw cause;
      },
    };
    expect(errorOf(() => edge('!get < (!in, "total")', order))).toMatchObject({
      code: "input",
      message: "reading input.total threw: no connection",
      cause,
    });
  });
});

describe("a result", () => {
  it.each([
    ["9007199254740991", 9007199254740991],
    ["9007199254740992", 9007199254740992n],
    ["!mul < (0, -1)", 0],
    ["3.0", 3],
    ["-0.0", -0],
    ['"😀"', "😀"],
    ["()", null],
    ["red", new Name("red")],
    ["(1, [!true])", new Tuple(1, [true])],
    ["!range < (0, 3)", [0, 1, 2]],
    ["!toSet < [2, 1]", new Set([1, 2])],
    ["!toMap < []", {}],
    ['!toMap < [("a", [])]', { a: [] }],
    ['!toMap < [("a", 1), (2, 3)]', new Map().set(2, 3).set("a", 1)],
  ])("%s comes back as %o", (text, value) => {
    expect(edge(text)).toStrictEqual(value);
  });

  it("reads well as text and as JSON", () => {
    const result = edge("(red, 1)");
    expect([`${result.elements[0]}`, JSON.stringify(result), [...result].length]).toEqual([
      "red",
      '["red",1]',
      2,
    ]);
  });

  it("may be a million deep", () => {
    let depth = 0;
    const result = edge("!reduce < ({ !out = [0 < !in] }, [], !range < (0, 1000000))");
    for (let list = result; list.length > 0; [list] = list) depth++;
    expect(depth).toBe(1_000_000);
  });
});

describe("the scope", () => {
  it("is seen after the program's own names, and as it was when compiled", () => {
    const scope = { rates: { tea: 1 }, vat: 2 };
    const program = compile("{ vat = 3; !out = (rates, vat, other) }", { scope });
    scope.rates.tea = 9;
    expect(program.run()).toEqual(new Tuple({ tea: 1 }, 3, new Name("other")));
  });

  it("may not supply a reserved name, or a value that Ginger lacks", () => {
    expect(errorOf(() => edge("1", 0, { scope: { "!add": 1 } })).code).toBe("name");
    const error = errorOf(() => edge("1", 0, { scope: { limits: [Number.NaN] } }));
    expect(error.message).toContain("limits[0] is NaN");
  });
});

describe("a host's function", () => {
  it("gets a tuple as its arguments, and nothing for ()", () => {
    const scope = { count: (...args) => args.length, hypot: Math.hypot };
    const calls = "[count < (), count < [1, 2], count < (1, (2, 3)), hypot < (3, 4)]";
    expect(edge(calls, null, { scope })).toEqual([0, 1, 2, 5]);
  });

  it("is called once for equal edges of one call, and not for a branch that is not taken", () => {
    let calls = 0;
    const scope = { next: () => ++calls };
    const text = "[next < 1, next < 1, !if < (!in, next < 2, 0), { !out = next < 1 } < ()]";
    expect(edge(text, false, { scope })).toEqual([1, 1, 0, 2]);
  });

  it.each([new RangeError("no such sku"), "no such sku", Object.create(null)])(
    "that throws %o fails at its edge, with that cause",
    (cause) => {
      const price = () => {
        throw cause;
      };
      const error = errorOf(() => edge("!map < (price, [1])", null, { scope: { price } }));
      expect(error).toMatchObject({ code: "fail", line: 1, column: 10 });
      expect(error.cause).toBe(cause);
    },
  );

  it("that gives what Ginger lacks is named in the error", () => {
    const error = errorOf(() => edge("now < ()", null, { scope: { now: () => /a/ } }));
    expect(error.message).toContain("now() is an instance of RegExp");
  });

  it("may call Ginger's functions, whose errors keep their place", () => {
    const scope = { twice: (f, x) => f(f(x)) };
    expect(edge("twice < ({ !out = !mul < (!in, !in) }, 3)", null, { scope })).toBe(81);
    const error = errorOf(() => edge("twice < ({ !out = !sqrt < -1 }, 3)", null, { scope }));
    expect(error).toMatchObject({ code: "arithmetic", column: 28 });
  });

  it("may run the program that called it, and catch its errors", () => {
    const again = (n) => {
      try {
        return program.run(n);
      } catch (error) {
        return error.message.length;
      }
    };
    const source = `{ !out = !if < (!in, !add < (!in, again < !sub < (!in, 1)), !fail < "end") }`;
    const program = compile(source, { scope: { again } });
    expect([program.run(4), program.run(50)]).toEqual([13, 1278]);
  });

  it("that runs the program without end gets a limit error", () => {
    const program = compile("{ !out = [again < !in] }", { scope: { again: () => program.run() } });
    expect(errorOf(() => program.run()).code).toBe("limit");
    expect(edge("!add < (1, 2)")).toBe(3);
  });
});

it("a Ginger function outlives its run, and takes several arguments as a tuple", () => {
  const scale = edge("{ n = !in; !out = { !out = !mul < (n, !add < !in) } } < !in", 10);
  expect([scale(1), scale(1, 2), edge("!in < 4", scale)]).toEqual([10, 30, 40]);
  expect(compile("{ !out = !in }").run(1, 2)).toEqual(new Tuple(1, 2));
});

describe("modules", () => {
  const source = '{ tax = !import < "./lib/tax.gg"; !out = tax.add < !in }';
  const texts = {
    "rules/lib/tax.gg": '{ r = !import < "../rates.gg"; add = { !out = !mul < (!in, r.rate) } }',
    "rules/rates.gg": "{ rate = !add < (1, vat) }",
  };
  const options = { filename: "rules/main.gg", scope: { vat: 0.5 }, load: (path) => texts[path] };

  it("come from load, by paths joined to their importer's", () => {
    expect(evaluate(source, 10, options)).toBe(15);
    expect(errorOf(() => evaluate(source, "ten", options)).file).toBe("rules/lib/tax.gg");
  });

  it.each([
    ["there is no load", undefined],
    ["load gives nothing", () => undefined],
    ["load throws", () => JSON.parse("")],
  ])("are an import error if %s", (_, load) => {
    expect(errorOf(() => compile(source, { load }))).toMatchObject({ code: "import", line: 1 });
  });
});

describe("errors", () => {
  it("carry their code, place and hint, and print as the command does", () => {
    const source = "{\n  total = 5;\n  !out = !mul < (2, totl);\n}";
    const error = errorOf(() => evaluate(source, null, { filename: "price.gg" }));
    expect(error).toMatchObject({ code: "type", file: "price.gg", line: 3, column: 10 });
    expect(error.hint).toContain("`total`");
    expect(String(error)).toMatch(/^price.gg:3:10: error\[type\]: .*\n {2}3 \| /);
  });

  it("that are static come from compile, all at once", () => {
    const { diagnostics } = errorOf(() => compile("{ a = a; !out = !nope }"));
    expect(diagnostics.map(({ code }) => code)).toEqual(["cycle", "name"]);
  });

  it.each([
    [undefined, {}, "the source must be a string"],
    ["{}", null, "the options must be an object"],
    ["{}", { maxStep: 5 }, "there is no option maxStep"],
    ["{}", { maxSteps: "5" }, "maxSteps must be of type number"],
    ["{}", { maxDepth: Number.NaN }, "maxDepth must be a number that is not negative"],
  ])("refuse the source %o with the options %o", (source, options, message) => {
    const error = errorOf(() => compile(source, options));
    expect(error).toMatchObject({ code: "input", message: expect.stringContaining(message) });
  });

  it("leave the program as it was, wherever they happen", () => {
    const source = `{
      (depth, last) = !in;
      down = { !out = !if < (!in, !add < (1, !sum < !lazyMap < (down, [!sub < (!in, 1)])), !neg < last) };
      !out = down < depth;
    }`;
    const program = compile(source, { maxSteps: 500_000 });
    for (const [depth, last, code] of [
      [20_000, "x", "type"],
      [-1, 0, "limit"],
      [3, Number.NaN, "input"],
    ]) {
      expect(errorOf(() => program.run(depth, last)).code).toBe(code);
      expect(program.run(20_000, 1)).toBe(19_999);
    }
  });
});

it("traces go to the host", () => {
  const traces = [];
  expect(edge('!trace < "a"', null, { trace: (text) => traces.push(text) })).toBe("a");
  expect(traces).toEqual(['"a"']);
});

it.each([
  ["directly", "!recur < less"],
  ["through a builtin", "!first < !map < (down, [less])"],
  ["through a lazy list", "!first < !lazyMap < (down, [less])"],
])("recursion goes a million deep %s", (_, call) => {
  const down = `{ less = !sub < (!in, 1); !out = !if < (!in, !add < (1, ${call}), 0) }`;
  expect(evaluate(`{ down = ${down}; !out = down < !in }`, 1_000_000)).toBe(1_000_000);
});
