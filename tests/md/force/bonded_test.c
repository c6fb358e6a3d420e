#include "md/force/bonded/bonded.h"

#include "md/engine/engine.h"
#include "md/model/topology.h"
#include "numeric/random.h"
#include "tests/md/run/runs.h"
#include "tests/md/setup/built.h"
#include "tests/support/compare.h"

#define SITES                                                                                      \
    "<site species='P' at='0 0 0'/><site species='N' at='1 0 0'/><site species='N' at='1 1 0'/>"   \
    "<site species='P' at='2 1 0'/>"
#define BONDS(model)                                                                               \
    "<bond sites='1 2' " model "/><bond sites='2 3' " model "/><bond sites='3 4' " model "/>"
#define SLACK BONDS("stiffness='0' length='1'")
#define DIHEDRAL "<dihedral sites='1 2 3 4' coefficients='1.3 -0.7 2.1 0.9'/>"

/* One molecule of four atoms, whose charges are +-q, at these places in a box of side 6. */
static const nf_system *molecule_at(const double position[4][3], const char *attributes,
                                    const char *terms, double q) {
    const char *atoms = "4\nLattice=\"6 0 0 0 6 0 0 0 6\"\n";
    for (int k = 0; k < 4; k++)
        atoms = test_format("%s%c %.17g %.17g %.17g\n", atoms, "PNNP"[k], position[k][0],
                            position[k][1], position[k][2]);
    test_write("atoms.xyz", atoms);
    const char *xml = test_format(
        "<md format='1' units='lj' precision='double'><species name='P' mass='1' charge='%g'/>"
        "<species name='N' mass='2' charge='%g'/><molecule name='m' rigid='false' %s>" SITES
        "%s</molecule><pair between='* *' model='lj' sigma='1' epsilon='1' cutoff='2.8'/>%s"
        "<atoms file='atoms.xyz' molecule='m'/><run timestep='0.001' steps='0'/></md>",
        q, -q, attributes, terms, q ? "<electrostatics cutoff='2.8' tolerance='1e-7'/>" : "");
    return &built_setup(xml, NULL)->system;
}

static nf_engine *engine_of(const nf_system *system) {
    nf_engine *engine = NULL;
    nf_error err;
    TEST_OK(nf_engine_create(system, (nf_engine_options){.threads = 1}, &engine, &err));
    return engine;
}

static nf_totals look_at(const nf_system *system, double (*force)[3]) {
    nf_engine *engine = engine_of(system);
    nf_error err;
    nf_totals totals;
    TEST_OK(nf_engine_snapshot(engine, &(nf_snapshot){.force = force}, &err));
    nf_engine_totals(engine, &totals);
    nf_engine_destroy(engine);
    return totals;
}

static double scaled_energy(const nf_system *system, double scale) {
    nf_system scaled = *system;
    double position[4][3];
    scaled.position = position;
    for (int a = 0; a < 3; a++) {
        scaled.box.length[a] *= scale;
        scaled.ewald.length[a] *= scale;
        for (int k = 0; k < 4; k++)
            position[k][a] = scale * system->position[k][a];
    }
    return look_at(&scaled, NULL).potential_energy;
}

static void check_derivatives(const nf_system *system, double tolerance) {
    const double h = 1e-5;
    double force[4][3];
    const nf_totals totals = look_at(system, force);
    cr_assert(fabs(totals.potential_energy) > 1e-3);
    nf_engine *engine = engine_of(system);
    for (int k = 0; k < 12; k++) {
        double slope = 0;
        for (int sign = -1; sign <= 1; sign += 2) {
            double moved[4][3];
            nf_error err;
            nf_totals there;
            memcpy(moved, system->position, sizeof moved);
            moved[k / 3][k % 3] += sign * h;
            TEST_OK(nf_engine_place(engine, (const double(*)[3])moved, &err));
            nf_engine_totals(engine, &there);
            slope += sign * there.potential_energy / (2 * h);
        }
        cr_assert(fabs(force[k / 3][k % 3] + slope) < tolerance * (1 + fabs(slope)),
                  "force %g, slope %g", force[k / 3][k % 3], slope);
    }
    nf_engine_destroy(engine);
    const double slope = (scaled_energy(system, 1 + h) - scaled_energy(system, 1 - h)) / (2 * h);
    cr_assert(fabs(totals.virial + slope) < tolerance * (1 + fabs(slope)), "virial %g, slope %g",
              totals.virial, slope);
}

/* A shaken zigzag across a corner of the box. */
static const nf_system *shaken(uint64_t seed, const char *attributes, const char *terms, double q) {
    double position[4][3] = {{-1, -0.5, 0.2}, {0, -0.5, -0.2}, {0.2, 0.5, 0}, {0.9, 0.7, 0.7}};
    nf_random stream = nf_random_stream(seed, 0, 0);
    for (int k = 0; k < 12; k++)
        position[k / 3][k % 3] += 0.3 * (nf_random_uniform(&stream) - 0.5);
    return molecule_at((const double(*)[3])position, attributes, terms, q);
}

Test(bonded, forces_and_virials_are_the_derivatives_of_each_energy) {
    static const char *const terms[] = {
        BONDS("stiffness='80' length='0.9'"),
        BONDS("model='fene' stiffness='30' length='1.7' sigma='1' epsilon='1.2'"),
        SLACK "<angle sites='1 2 3' stiffness='40' angle='130 deg'/>",
        SLACK "<angle sites='4 3 2' stiffness='5' angle='180 deg'/>", SLACK DIHEDRAL};
    for (uint64_t k = 0; k < 3 * NF_COUNT(terms); k++)
        check_derivatives(shaken(k, "", terms[k % NF_COUNT(terms)], 0), 1e-6);
    check_derivatives(shaken(1, "scale-14='0.5 0'", SLACK, 0), 1e-6);
    check_derivatives(shaken(2, "scale-14='0.5 0.8333'", SLACK, 0.8), 1e-5);
    check_derivatives(shaken(3, "exclude='1'", SLACK, 0.8), 1e-5);
}

Test(bonded, a_dihedral_has_the_opls_energy_also_in_a_plane) {
    for (int degrees = 0; degrees <= 180; degrees += 30) {
        const double phi = degrees * M_PI / 180;
        const double sine = degrees % 180 ? sin(phi) : 0;
        const double position[4][3] = {
            {1, 3, 2}, {2, 2, 2}, {3, 2, 2}, {3.5, 2 + cos(phi), 2 + sine}};
        const nf_system *system = molecule_at(position, "", SLACK DIHEDRAL, 0);
        test_close(1 + look_at(system, NULL).bonded_energy,
                   1 + (1.3 * (1 + cos(phi)) - 0.7 * (1 - cos(2 * phi)) + 2.1 * (1 + cos(3 * phi)) +
                        0.9 * (1 - cos(4 * phi))) /
                           2,
                   1e-13);
        if (degrees == 0)
            check_derivatives(system, 1e-6);
    }
}

Test(bonded, a_straight_molecule_has_finite_forces) {
    const char *terms = SLACK "<angle sites='1 2 3' stiffness='4' angle='180 deg'/>"
                              "<angle sites='2 3 4' stiffness='6' angle='90 deg'/>" DIHEDRAL;
    const double line[4][3] = {{1, 1, 1}, {2, 1, 1}, {3, 1, 1}, {3.7, 1, 1}};
    double force[4][3];
    const nf_totals totals = look_at(molecule_at(line, "", terms, 0), force);
    test_close(totals.bonded_energy, 3 * M_PI * M_PI / 4 + 1.8, 1e-13);
    for (int k = 0; k < 12; k++)
        cr_assert_eq(force[k / 3][k % 3], 0);
    /* Just off the line, the bent angle pushes with its whole torque. */
    const double kinked[4][3] = {{1, 1, 1}, {2, 1, 1}, {3, 1, 1}, {4, 1 + 1e-6, 1}};
    (void)look_at(molecule_at(kinked, "", terms, 0), force);
    test_close(force[3][1], 6 * M_PI / 2, 1e-5);
}

Test(bonded, the_shorter_way_around_a_ring_decides_exclusions) {
    const char *ring = "";
    for (int k = 0; k < 7; k++)
        ring = test_format("%s<site species='A' at='%g %g 0'/><bond sites='%d %d' stiffness='99' "
                           "length='1'/>",
                           ring, 1.15 * cos(k * 2 * M_PI / 7), 1.15 * sin(k * 2 * M_PI / 7), k + 1,
                           (k + 1) % 7 + 1);
    static const struct {
        const char *attributes;
        size_t excluded, scaled;
    } rules[] = {{"exclude='0'", 0, 0},
                 {"exclude='2'", 4, 0},
                 {"scale-14='0.5 0.5'", 6, 7},
                 {"exclude='5' scale-14='1 0'", 6, 7}};
    for (size_t k = 0; k < NF_COUNT(rules); k++) {
        const char *xml = test_format(
            "<md format='1' units='lj'><species name='A' mass='1'/><molecule name='ring' "
            "rigid='false' %s>%s</molecule><pair between='A A' model='lj' sigma='1' epsilon='1' "
            "cutoff='2'/><box size='9 9 9'/><fluid molecule='ring' count='2' "
            "temperature='1'/>" BUILT_RUN "</md>",
            rules[k].attributes, ring);
        const nf_topology *topology = built_setup(xml, NULL)->system.topology;
        for (size_t i = 0; i <= 14; i++)
            cr_assert_eq(topology->starts[i], i * rules[k].excluded);
        cr_assert_eq(topology->scaled_count, 2 * rules[k].scaled);
        for (size_t p = 0; p < topology->scaled_count; p++) {
            const uint32_t steps = topology->scaled[p].atoms[1] - topology->scaled[p].atoms[0];
            cr_assert(steps == 3 || steps == 4);
        }
    }
}

static void add_pair_forces(void *context, const nf_pair_batch *batch) {
    double(*force)[3] = context;
    for (size_t p = 0; p < batch->count; p++) {
        const double d[3] = {batch->dx[p], batch->dy[p], batch->dz[p]};
        for (int a = 0; a < 3; a++) {
            force[batch->i[p]][a] += batch->force_over_r[p] * d[a];
            force[batch->j[p]][a] -= batch->force_over_r[p] * d[a];
        }
    }
}

Test(bonded, the_pairs_shown_add_up_to_the_forces_across_blocks) {
    enum { ATOMS = 1800 };
    const nf_system *system =
        &built_setup("<md format='1' precision='double'><molecule name='oil' set='alkane' "
                     "carbons='6' scale-14='0.5 0'/><box size='6 6 6 nm'/><fluid molecule='oil' "
                     "count='300' temperature='400 K'/><run timestep='2 fs' steps='1'/></md>",
                     NULL)
             ->system;
    static double force[ATOMS][3];
    static double shown[ATOMS][3];
    nf_engine *engine = engine_of(system);
    nf_error err;
    nf_totals before;
    nf_totals after;
    nf_engine_totals(engine, &before);
    TEST_OK(nf_engine_advance(engine, 100, &err));
    nf_engine_totals(engine, &after);
    cr_assert(fabs(after.potential_energy + after.kinetic_energy - before.potential_energy -
                   before.kinetic_energy) < 0.01 * before.kinetic_energy);
    TEST_OK(nf_engine_snapshot(engine, &(nf_snapshot){.force = force}, &err));
    nf_engine_visit_pairs(engine, (nf_pair_visitor){add_pair_forces, shown, 1, NULL, NULL});
    const nf_frame frame = nf_engine_frame(engine);
    for (int k = 0; k < 3 * ATOMS; k++)
        cr_assert(fabs(shown[k / 3][k % 3] - force[frame.atom[k / 3]][k % 3]) < 1e-9);
    nf_engine_destroy(engine);
}

Test(bonded, a_stretched_fene_bond_stops_the_run_and_keeps_its_checkpoint) {
    test_write("atoms.xyz",
               "3\nLattice=\"9 0 0 0 9 0 0 0 9\" Properties=species:S:1:pos:R:3:velo:R:3:"
               "mol:I:1\nbead 1 1 1 0 0 0 0\nbead 4 4 4 0 0 0 1\nbead 5 4 4 40 0 0 1\n");
    const char *xml =
        "<md format='1' units='lj'><molecule name='pair' set='kremer-grest' beads='2'/>"
        "<atoms file='atoms.xyz'/><run timestep='0.002' steps='100'/></md>";
    runs_stop_at(xml, NULL, "out", 2);
    const char *saved = test_path("saved");
    nf_error err;
    TEST_OK(nf_file_copy(runs_file("out", "checkpoint"), saved, &err));
    TEST_CONTAINS(runs_finish(xml, NULL, "out", NF_ERROR_BREAKDOWN),
                  "FENE bond between atoms 2 and 3 is stretched to 1.5");
    cr_assert(test_same_bytes(runs_file("out", "checkpoint"), saved));
}
