# The programs that a worker offers. Each starts in this folder, without a shell.
log-forest:
  command: [python3, log_forest.py]
  files: [log_forest.py]
