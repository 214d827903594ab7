select(test("(POST|PUT) /api/\\w+/\\d+ HTTP/1\\.[01]\" [45]\\d\\d"))
