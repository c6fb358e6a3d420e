#include "analysis/report/page.h"

#include <string.h>

#include <nanoflow/version.h>

#include "analysis/figure/gnuplot.h"
#include "analysis/markup.h"

#define LARGEST_SVG ((size_t)64 << 20)

/* The name of a figure's files, which is also its anchor on the page. */
struct nf_page_name {
    char text[64];
    struct nf_page_name *next;
};

void nf_page_element(nf_page *page, const char *tag, const char *text) {
    fprintf(page->out, "<%s>", tag);
    nf_markup_html(page->out, text);
    fprintf(page->out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void nf_page_begin(nf_page *page, const char *title, const char *subtitle) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" "
          "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n",
          page->out);
    nf_page_element(page, "title", title);
    fprintf(page->out, "\n<style>\n%s</style>\n</head>\n<body>\n<header>", nf_page_style);
    nf_page_element(page, "h1", title);
    nf_page_element(page, "p", subtitle);
    fputs("</header>\n<main>\n", page->out);
}

void nf_page_figure_section(nf_page *page, const char *heading) {
    if (page->in_grid)
        fputs("</div>\n", page->out);
    page->in_grid = false;
    page->heading = heading;
}

void nf_page_section(nf_page *page, const char *heading) {
    nf_page_figure_section(page, NULL);
    nf_page_element(page, "h2", heading);
    fputc('\n', page->out);
}

void nf_page_end(nf_page *page) {
    nf_page_figure_section(page, NULL);
    fputs("</main>\n<footer>Written by nanoflow " NF_VERSION
          ". Bands, bars and ± are one standard error.</footer>\n</body>\n</html>\n",
          page->out);
}

static bool is_taken(const nf_page *page, const char *name) {
    for (const struct nf_page_name *taken = page->names; taken; taken = taken->next)
        if (strcmp(taken->text, name) == 0)
            return true;
    return strcmp(name, "style") == 0;
}

/* Only lower-case letters, digits and hyphens, so that a name needs no quoting anywhere. */
static nf_status add_name(nf_page *page, const char *title, nf_error *err) {
    char stem[48] = "";
    size_t length = 0;
    for (; *title && length + 1 < sizeof stem; title++) {
        if (*title >= 'A' && *title <= 'Z')
            stem[length++] = (char)(*title - 'A' + 'a');
        else if ((*title >= 'a' && *title <= 'z') || (*title >= '0' && *title <= '9'))
            stem[length++] = *title;
        else if (length > 0 && stem[length - 1] != '-')
            stem[length++] = '-';
    }
    if (length > 0 && stem[length - 1] == '-')
        stem[length - 1] = '\0';
    struct nf_page_name *name = NULL;
    NF_ALLOC(&page->arena, name, 1, err);
    const char *base = *stem ? stem : "figure";
    snprintf(name->text, sizeof name->text, "%s", base);
    for (unsigned copy = 2; is_taken(page, name->text); copy++)
        snprintf(name->text, sizeof name->text, "%s-%u", base, copy);
    name->next = page->names;
    page->names = name;
    return NF_OK;
}

static void write_link(nf_page *page, const char *name, const char *ending, const char *text) {
    fputs(" <a href=\"", page->out);
    for (const char *letter = nf_path_name(page->figures.text); *letter; letter++)
        fprintf(page->out, *letter >= 'a' && *letter <= 'z' ? "%c" : "%%%02X",
                (unsigned char)*letter);
    fprintf(page->out, "/%s.%s\">%s</a>", name, ending, text);
}

static void write_caption(nf_page *page, const char *name, const char *title, const char *note) {
    fputs("<figcaption><span class=\"files\">", page->out);
    write_link(page, name, "svg", "SVG");
    write_link(page, name, "dat", "data");
    write_link(page, name, "gp", "script");
    fputs("</span>", page->out);
    nf_page_element(page, "b", title);
    if (note)
        nf_page_element(page, "span class=\"note\"", note);
    fputs("</figcaption>\n", page->out);
}

/* gnuplot ends with status 0 even if the disk was full, so the file's end is checked. */
static nf_status embed(nf_page *page, const char *name, nf_arena *scratch, nf_error *err) {
    char text[80];
    snprintf(text, sizeof text, "%s.svg", name);
    const nf_path path = nf_path_join(page->figures.text, text);
    NF_TRY(nf_file_claim(path.text, err));
    NF_TRY(nf_gnuplot_run(page->figures.text, name, err));
    char *svg = NULL;
    size_t size = 0;
    NF_TRY(nf_file_read(path.text, LARGEST_SVG, scratch, &svg, &size, err));
    if (!strstr(svg, "</svg>"))
        return NF_FAIL(err, NF_ERROR_SYSTEM, "gnuplot did not finish %s; is the disk full?",
                       path.text);
    snprintf(text, sizeof text, "%s_", name);
    nf_markup_svg(page->out, svg, text);
    return NF_OK;
}

nf_status nf_page_figure(nf_page *page, const nf_plot *plot, const char *title, const char *note,
                         nf_error *err) {
    if (plot->series_count == 0 && !plot->map)
        return NF_OK;
    NF_TRY(add_name(page, title, err));
    const char *name = page->names->text;
    NF_TRY(nf_plot_write_data(plot, page->figures.text, name, err));
    NF_TRY(nf_plot_write_script(plot, page->figures.text, name, err));
    if (page->heading)
        nf_page_section(page, page->heading);
    if (!page->in_grid)
        fputs("<div class=\"grid\">\n", page->out);
    page->in_grid = true;
    fprintf(page->out, "<figure id=\"%s\"%s>", name,
            nf_plot_is_wide(plot) ? " class=\"wide\"" : "");
    write_caption(page, name, title, note);
    nf_arena scratch = {0};
    nf_error trouble = {0};
    if (embed(page, name, &scratch, &trouble) != NF_OK) {
        nf_page_element(page, "p class=\"warning\"", trouble.message);
        if (page->trouble.status == NF_OK)
            page->trouble = trouble;
    }
    nf_arena_free(&scratch);
    fputs("</figure>\n", page->out);
    return NF_OK;
}
