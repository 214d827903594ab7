select(.status >= 500 or .ms > 900) | {id, path, user: .user.name}
