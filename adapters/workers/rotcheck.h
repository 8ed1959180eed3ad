/* Makes a C99 or C++11 program a rotcheck subject (docs/adapters.md). MIT licence.
 *
 *   static void conjugate(const double *in, double *out, const char *sequence) { ... }
 *
 *   int main(void) {
 *     rotcheck_add("quat_inverse", conjugate, NULL);
 *     return rotcheck_serve("my library", "1.0");
 *   }
 *
 * Include it in one file; any other defines ROTCHECK_DECLARATIONS_ONLY first. If your names clash
 * with the C library's, all do so, and this header is compiled as a source of its own.
 * Texts are not copied, and must outlive the server.
 */
#ifndef ROTCHECK_HOST_H
#define ROTCHECK_HOST_H

/* `in` holds all the arguments' numbers, and `out` is to get the result's; it starts as NaN.
 * `sequence` is one of the function's labels, or NULL if it has none. */
typedef void rotcheck_body(const double *in, double *out, const char *sequence);

/* `name` is an operation's. `sequences` are labels with spaces between them, or NULL. */
void rotcheck_add(const char *name, rotcheck_body *body, const char *sequences);
/* A convention, such as "quat" and "xyzw": of one function, or with NULL of all. */
void rotcheck_declare(const char *function, const char *key, const char *value);
/* A requirement, such as "normalises". */
void rotcheck_require(const char *word);
/* For the report: which function of the library is behind one of these, and what is left out. */
void rotcheck_calls(const char *function, const char *called);
void rotcheck_unchecked(const char *name, const char *reason);
/* Answers requests until the input ends, and returns the exit status. Either text may be NULL. */
int rotcheck_serve(const char *name, const char *version);

/* Inside a body: the code refused this input. A C++ exception says the same. */
void rotcheck_refuse(const char *why);
/* Inside a body: the place of `sequence` among the function's labels, from 0. */
int rotcheck_choice(void);

#ifndef ROTCHECK_DECLARATIONS_ONLY

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __cplusplus
#include <exception>
#endif

/* What the program has told us. */

enum { ROTCHECK_ADDED, ROTCHECK_DECLARED, ROTCHECK_REQUIRED, ROTCHECK_CALLED, ROTCHECK_LEFT };

typedef struct {
  int topic;
  const char *name, *key, *text;
  rotcheck_body *body;
} rotcheck_entry;

static rotcheck_entry *rotcheck_entries;
static size_t rotcheck_count;
static char *rotcheck_refusal;
static int rotcheck_chosen;

static void *rotcheck_resize(void *block, size_t count, size_t size) {
  block = realloc(block, count * size + 1);
  if (!block) {
    fputs("rotcheck.h: out of memory\n", stderr);
    exit(EXIT_FAILURE);
  }
  return block;
}

static char *rotcheck_copy(const char *text, size_t length) {
  char *copy = (char *)memcpy(rotcheck_resize(NULL, length + 1, 1), text, length);
  copy[length] = '\0';
  return copy;
}

static void rotcheck_note(int topic, const char *name, const char *key, const char *text,
                          rotcheck_body *body) {
  const rotcheck_entry entry = {topic, name, key, text, body};
  rotcheck_entries =
      (rotcheck_entry *)rotcheck_resize(rotcheck_entries, rotcheck_count + 1, sizeof entry);
  rotcheck_entries[rotcheck_count++] = entry;
}

void rotcheck_add(const char *name, rotcheck_body *body, const char *sequences) {
  rotcheck_note(ROTCHECK_ADDED, name, NULL, sequences ? sequences : "", body);
}

void rotcheck_declare(const char *function, const char *key, const char *value) {
  rotcheck_note(ROTCHECK_DECLARED, function ? function : "", key, value, NULL);
}

void rotcheck_require(const char *word) { rotcheck_note(ROTCHECK_REQUIRED, "", NULL, word, NULL); }

void rotcheck_calls(const char *function, const char *called) {
  rotcheck_note(ROTCHECK_CALLED, function, NULL, called, NULL);
}

void rotcheck_unchecked(const char *name, const char *reason) {
  rotcheck_note(ROTCHECK_LEFT, "", name, reason, NULL);
}

void rotcheck_refuse(const char *why) {
  free(rotcheck_refusal);
  rotcheck_refusal = why ? rotcheck_copy(why, strlen(why)) : rotcheck_copy("refused", 7);
}

int rotcheck_choice(void) { return rotcheck_chosen; }

/* Moves to the start of the next label, and returns its length: 0 after the last. */
static size_t rotcheck_label(const char **labels) {
  *labels += strspn(*labels, " ");
  return strcspn(*labels, " ");
}

/* Output goes through fwrite alone: firmware often has a printf or a putchar of its own. */

static void rotcheck_put(const char *text) { fwrite(text, 1, strlen(text), stdout); }

static void rotcheck_print(const char *format, ...) {
  char text[128];
  va_list values;
  va_start(values, format);
  vsnprintf(text, sizeof text, format, values);
  va_end(values);
  rotcheck_put(text);
}

/* The handshake. */

static void rotcheck_quote(const char *before, const char *text, size_t length) {
  rotcheck_print("%s\"", before);
  for (size_t n = 0; n < length; n++) {
    const unsigned char letter = (unsigned char)text[n];
    if (letter < ' ' || letter == '"' || letter == '\\') {
      rotcheck_print("\\u%04x", (unsigned)letter);
    } else {
      rotcheck_print("%c", letter);
    }
  }
  rotcheck_put("\"");
}

static void rotcheck_say(const char *before, const char *text) {
  rotcheck_quote(before, text, strlen(text));
}

/* The entries on a topic and a name: "key":"text" for each, or "text" if it has no key. */
static void rotcheck_list(const char *before, int topic, const char *name, const char *after) {
  const char *comma = "";
  rotcheck_put(before);
  for (size_t n = 0; n < rotcheck_count; n++) {
    const rotcheck_entry *entry = &rotcheck_entries[n];
    if (entry->topic != topic || strcmp(entry->name, name)) continue;
    if (entry->key) rotcheck_say(comma, entry->key);
    rotcheck_say(entry->key ? ":" : comma, entry->text);
    comma = ",";
  }
  rotcheck_put(after);
}

static void rotcheck_describe(const rotcheck_entry *function) {
  const char *labels = function->text, *comma = "";
  rotcheck_say("{\"name\":", function->name);
  rotcheck_put(",\"sequences\":[");
  for (size_t length; (length = rotcheck_label(&labels)) > 0; labels += length, comma = ",") {
    rotcheck_quote(comma, labels, length);
  }
  rotcheck_list("],\"conventions\":{", ROTCHECK_DECLARED, function->name, "}}");
}

static void rotcheck_name_calls(const rotcheck_entry *function) {
  rotcheck_say("", function->name);
  rotcheck_list(":[", ROTCHECK_CALLED, function->name, "]");
}

static void rotcheck_each_function(const char *before, void (*print)(const rotcheck_entry *)) {
  const char *comma = "";
  rotcheck_put(before);
  for (size_t n = 0; n < rotcheck_count; n++) {
    if (rotcheck_entries[n].topic != ROTCHECK_ADDED) continue;
    rotcheck_put(comma);
    print(&rotcheck_entries[n]);
    comma = ",";
  }
}

/* Whether doubles can cross the standard streams as they lie in memory. */
static int rotcheck_speaks_binary(void) {
#ifdef _WIN32
  return 0;
#else
  const double one = 1;
  return sizeof one == 8 && !memcmp(&one, "\0\0\0\0\0\0\xf0\x3f", sizeof one);
#endif
}

static void rotcheck_greet(long id, int is_binary, const char *name, const char *version) {
  rotcheck_print("{\"id\":%ld,\"protocol\":1,\"binary\":%s", id, is_binary ? "true" : "false");
  if (name) rotcheck_say(",\"name\":", name);
  if (version) rotcheck_say(",\"version\":", version);
  rotcheck_list(",\"conventions\":{", ROTCHECK_DECLARED, "", "}");
  rotcheck_list(",\"require\":[", ROTCHECK_REQUIRED, "", "]");
  rotcheck_list(",\"unchecked\":{", ROTCHECK_LEFT, "", "}");
  rotcheck_each_function(",\"calls\":{", rotcheck_name_calls);
  rotcheck_each_function("},\"functions\":[", rotcheck_describe);
  rotcheck_put("]}\n");
}

/* Reading a request. It is compact JSON, so a search for "key": finds a value. */

static char *rotcheck_read_line(void) {
  size_t length = 0, room = 512;
  char *line = (char *)rotcheck_resize(NULL, room, 1);
  while (fgets(line + length, (int)(room - length), stdin)) {
    length += strlen(line + length);
    if (length && line[length - 1] == '\n') return line;
    line = (char *)rotcheck_resize(line, room *= 2, 1);
  }
  free(line);
  return NULL;
}

/* Where the value starts; an empty text if there is none. */
static const char *rotcheck_value(const char *request, const char *key) {
  char pattern[32];
  const int length = snprintf(pattern, sizeof pattern, "\"%s\":", key);
  const char *found = strstr(request, pattern);
  return found ? found + length : "";
}

static char *rotcheck_text(const char *request, const char *key) {
  const char *value = rotcheck_value(request, key);
  return *value == '"' ? rotcheck_copy(value + 1, strcspn(value + 1, "\"")) : NULL;
}

/* How many numbers shapes such as [[3],[]] hold. */
static size_t rotcheck_size(const char *shapes) {
  size_t total = 0;
  while (*shapes && shapes[1] == '[') {
    size_t size = 1;
    shapes++;
    for (char *end; *shapes && *shapes != ']' && shapes[1] != ']'; shapes = end) {
      size *= strtoul(shapes + 1, &end, 10);
    }
    total += size;
    shapes += strspn(shapes, "[");
    shapes += *shapes == ']';
  }
  return total;
}

/* Returns whether they were all there. strtod also reads the "nan" and "inf" inside quotes. */
static int rotcheck_read_inputs(const char *request, double *inputs, size_t count) {
  const char *next = rotcheck_value(request, "inputs");
  if (!*next) return fread(inputs, sizeof *inputs, count, stdin) == count;
  for (size_t n = 0; n < count; n++) {
    char *end;
    next += strspn(next, "[],\"");
    inputs[n] = strtod(next, &end);
    if (end == next) return 0;
    next = end;
  }
  return 1;
}

/* Answering it. All rows are run first, so that what they print falls outside the reply. */

typedef struct {
  size_t count, size; /* of rows, and of the numbers in each */
  double *outputs;
  char **refusals;
} rotcheck_rows;

static rotcheck_body *rotcheck_find(const char *name, const char *sequence) {
  for (size_t n = 0; name && n < rotcheck_count; n++) {
    const rotcheck_entry *entry = &rotcheck_entries[n];
    const char *labels = entry->text;
    if (entry->topic != ROTCHECK_ADDED || strcmp(entry->name, name)) continue;
    rotcheck_chosen = 0;
    if (!sequence) return entry->body;
    for (size_t length; (length = rotcheck_label(&labels)) > 0; labels += length) {
      if (length == strlen(sequence) && !strncmp(labels, sequence, length)) return entry->body;
      rotcheck_chosen++;
    }
  }
  return NULL;
}

/* Returns why the row was refused, if it was. */
static char *rotcheck_run(rotcheck_body *body, const double *in, double *out, const char *label) {
  rotcheck_refusal = NULL;
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
  try {
    body(in, out, label);
  } catch (const std::exception &error) {
    rotcheck_refuse(error.what());
  } catch (...) {
    rotcheck_refuse("threw an exception");
  }
#else
  body(in, out, label);
#endif
  return rotcheck_refusal;
}

static void rotcheck_reply_in_text(long id, rotcheck_rows rows) {
  rotcheck_print("{\"id\":%ld,\"outputs\":[", id);
  for (size_t row = 0; row < rows.count; row++) {
    rotcheck_put(row ? "," : "");
    if (rows.refusals[row]) {
      rotcheck_say("{\"error\":", rows.refusals[row]);
      rotcheck_put("}");
      continue;
    }
    for (size_t n = 0; n < rows.size; n++) { /* 17 digits keep every bit */
      rotcheck_print("%c\"%.17g\"", n ? ',' : '[', rows.outputs[row * rows.size + n]);
    }
    rotcheck_put("]");
  }
  rotcheck_put("]}\n");
}

static void rotcheck_reply_in_binary(long id, rotcheck_rows rows) {
  const size_t bytes = rows.count * rows.size * sizeof *rows.outputs;
  const char *comma = "";
  rotcheck_print("{\"id\":%ld,\"bytes\":%lu,\"errors\":[", id, (unsigned long)bytes);
  for (size_t row = 0; row < rows.count; row++) {
    if (!rows.refusals[row]) continue;
    rotcheck_print("%s{\"row\":%lu", comma, (unsigned long)row);
    rotcheck_say(",\"error\":", rows.refusals[row]);
    rotcheck_put("}");
    comma = ",";
  }
  rotcheck_put("]}\n");
  fwrite(rows.outputs, 1, bytes, stdout);
  rotcheck_print("%ld\n", id);
}

static void rotcheck_answer(long id, const char *request) {
  const size_t count = strtoul(rotcheck_value(request, "count"), NULL, 10);
  const size_t takes = rotcheck_size(rotcheck_value(request, "takes"));
  const size_t gives = rotcheck_size(rotcheck_value(request, "gives"));
  char *name = rotcheck_text(request, "function"), *sequence = rotcheck_text(request, "sequence");
  rotcheck_body *body = rotcheck_find(name, sequence);
  double *inputs = (double *)rotcheck_resize(NULL, count * (takes + gives), sizeof *inputs);
  char **refusals = (char **)rotcheck_resize(NULL, count, sizeof *refusals);
  const rotcheck_rows rows = {count, gives, inputs + count * takes, refusals};
  if (!rotcheck_read_inputs(request, inputs, count * takes) || !gives) {
    rotcheck_print("{\"id\":%ld,\"error\":\"the request is incomplete\"}\n", id);
  } else if (!body) {
    rotcheck_print("{\"id\":%ld,\"error\":\"no such function or sequence\"}\n", id);
  } else {
    for (size_t n = 0; n < count * gives; n++) rows.outputs[n] = (double)NAN;
    for (size_t row = 0; row < count; row++) {
      double *out = rows.outputs + row * gives;
      refusals[row] = rotcheck_run(body, inputs + row * takes, out, sequence);
    }
    if (*rotcheck_value(request, "bytes")) {
      rotcheck_reply_in_binary(id, rows);
    } else {
      rotcheck_reply_in_text(id, rows);
    }
    for (size_t row = 0; row < count; row++) free(refusals[row]);
  }
  free(refusals);
  free(inputs);
  free(sequence);
  free(name);
}

int rotcheck_serve(const char *name, const char *version) {
  for (char *request; (request = rotcheck_read_line()) != NULL; free(request)) {
    const long id = strtol(rotcheck_value(request, "id"), NULL, 10);
    if (strncmp(rotcheck_value(request, "op"), "\"hello\"", 7)) {
      rotcheck_answer(id, request);
    } else {
      const int is_offered = *rotcheck_value(request, "binary") == 't';
      rotcheck_greet(id, is_offered && rotcheck_speaks_binary(), name, version);
    }
    if (fflush(stdout)) return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}

#endif /* ROTCHECK_DECLARATIONS_ONLY */
#endif /* ROTCHECK_HOST_H */
