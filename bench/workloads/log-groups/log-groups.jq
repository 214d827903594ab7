capture("^(?<ip>[\\d.]+) \\S+ \\S+ \\[[^\\]]+\\] \"\\w+ (?<path>\\S+)[^\"]*\" (?<status>\\d+)")
| "\(.ip) \(.status) \(.path)"
