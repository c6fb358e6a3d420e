#include <glob.h>
#include <libxml/xmlschemas.h>

#include "tests/support/support.h"

static void ignore(void *context, const char *format, ...) {
    (void)context;
    (void)format;
}

static bool is_valid(const char *path, bool quiet) {
    xmlSchemaParserCtxt *parser = xmlSchemaNewParserCtxt("configs/nanoflow.xsd");
    xmlSchema *schema = xmlSchemaParse(parser);
    cr_assert_not_null(schema);
    xmlSchemaValidCtxt *validator = xmlSchemaNewValidCtxt(schema);
    if (quiet)
        xmlSchemaSetValidErrors(validator, ignore, ignore, NULL);
    const bool valid = xmlSchemaValidateFile(validator, path, 0) == 0;
    xmlSchemaFreeValidCtxt(validator);
    xmlSchemaFree(schema);
    xmlSchemaFreeParserCtxt(parser);
    return valid;
}

Test(schema, accepts_every_shipped_case) {
    glob_t cases = {0};
    cr_assert_eq(glob("{configs,examples}/{,*/}*.xml", GLOB_BRACE, NULL, &cases), 0);
    cr_assert_gt(cases.gl_pathc, 20);
    for (size_t i = 0; i < cases.gl_pathc; i++)
        cr_expect(is_valid(cases.gl_pathv[i], false), "%s", cases.gl_pathv[i]);
    globfree(&cases);
}

Test(schema, rejects_misspelt_names_and_choices) {
    static const char *const slips[][3] = {
        {"nozzle", " stiffness=", " stiffnes="},
        {"nozzle", "<bins", "<bin"},
        {"nozzle", "\"rescale\"", "\"rescael\""},
        {"beams/beam-buckling", "<shape length", "<shape lenght"},
        {"beams/plate-modes", "<material", "<materiel"},
        {"waves/wave-lamb", " frequency=", " frequncy="}};
    for (size_t i = 0; i < NF_COUNT(slips); i++) {
        const char *text = test_read(test_format("configs/%s.xml", slips[i][0]));
        const char *place = strstr(text, slips[i][1]);
        cr_assert_not_null(place, "%s", slips[i][1]);
        const char *changed = test_format("%.*s%s%s", (int)(place - text), text, slips[i][2],
                                          place + strlen(slips[i][1]));
        cr_expect_not(is_valid(test_write("case.xml", changed), true), "%s", slips[i][2]);
    }
}

Test(schema, lets_a_case_name_it_for_editors) {
    const char *path =
        test_write("case.xml", "<plate format='1' analysis='modes' m='1' n='1'\n"
                               " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'\n"
                               " xsi:noNamespaceSchemaLocation='nanoflow.xsd'>\n"
                               "<material young='1 TPa' poisson='0.3' density='2260 kg/m^3'/>\n"
                               "<shape length='10 nm' width='10 nm' thickness='1 nm'/></plate>");
    cr_assert(is_valid(path, false));
    cr_assert_gt(nf_result_get(test_run(path, NULL), "frequency_parameter"), 0);
}
