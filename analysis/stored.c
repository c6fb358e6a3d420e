#include "analysis/stored.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"

enum { LONGEST_LIST = 100 };

/* The length of the key without a final list index. */
static int stem_length(const char *key) {
    const char *dot = strrchr(key, '.');
    long long index = 0;
    return (int)(dot && nf_text_integer(dot + 1, &index) ? (size_t)(dot - key) : strlen(key));
}

nf_error_key nf_stored_error_key(const char *key) {
    nf_error_key twin;
    const int stem = stem_length(key);
    snprintf(twin.text, sizeof twin.text, "%.*s_err%s", stem, key, key + stem);
    return twin;
}

bool nf_stored_is_error(const char *key) {
    const int stem = stem_length(key);
    return stem > 4 && strncmp(key + stem - 4, "_err", 4) == 0;
}

static bool is_bookkeeping(const char *key) {
    char head[32];
    snprintf(head, sizeof head, "%.*s", (int)strcspn(key, "."), key);
    return nf_text_index("format program version kind outcome seed replicas performance geometry",
                         head) >= 0;
}

static bool in_long_list(const nf_result *result, const char *key) {
    nf_error_key list;
    snprintf(list.text, sizeof list.text, "%.*s", stem_length(key), key);
    return nf_result_length(result, list.text) > LONGEST_LIST;
}

static int by_text(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

nf_status nf_stored_scalars(const nf_result *result, nf_arena *arena, nf_scalars *scalars,
                            nf_error *err) {
    nf_entry *entries = NULL;
    size_t count = 0;
    NF_TRY(nf_result_entries(result, arena, &entries, &count, err));
    const char **keys = NULL;
    NF_ALLOC(arena, keys, count, err);
    for (size_t i = 0; i < count; i++)
        keys[i] = entries[i].key;
    qsort(keys, count, sizeof *keys, by_text);
    *scalars = (nf_scalars){0};
    NF_ALLOC(arena, scalars->items, count, err);
    for (size_t i = 0; i < count; i++) {
        if (nf_stored_is_error(entries[i].key) || in_long_list(result, entries[i].key))
            continue;
        const nf_error_key twin = nf_stored_error_key(entries[i].key);
        const char *wanted = twin.text;
        scalars->items[scalars->count++] =
            (nf_scalar){.entry = entries[i],
                        .error = nf_result_get(result, twin.text),
                        .has_error = bsearch(&wanted, keys, count, sizeof *keys, by_text) != NULL,
                        .is_result = !is_bookkeeping(entries[i].key)};
    }
    return NF_OK;
}

bool nf_stored_is_kind(const nf_result *result, const char *kind) {
    const char *own = nf_result_get_text(result, "kind");
    return own && strcmp(own, kind) == 0;
}

bool nf_stored_is_headline(const nf_result *result, const char *key) {
    const char *headline = NULL;
    for (size_t i = 0; (headline = nf_result_headline_at(result, i)); i++) {
        const size_t length = strlen(headline);
        if (strncmp(key, headline, length) == 0 && (key[length] == '\0' || key[length] == '.'))
            return true;
    }
    return false;
}

const double *nf_stored_values(const nf_table *table, const char *column) {
    const nf_column *found = nf_table_find(table, column);
    return found && !found->texts ? found->values : NULL;
}

const double *nf_stored_errors(const nf_table *table, const char *column) {
    nf_error_key twin;
    snprintf(twin.text, sizeof twin.text, "%s_err", column);
    return nf_stored_values(table, twin.text);
}

const nf_column *nf_stored_length(const nf_table *table, const char *name) {
    const nf_key key = nf_units_key(NF_UNITS_SI, name, "nm");
    const nf_column *found = nf_table_find(table, key.text);
    found = found ? found : nf_table_find(table, name);
    return found && !found->texts ? found : NULL;
}
