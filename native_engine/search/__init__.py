"""The search loop, and the choices that steer it."""
