<?xml version="1.0" encoding="UTF-8"?>
<!-- A diamond tool cuts copper above a void, 1 nm deep at 100 m/s, over 5 nm: Hosseini, Vahdati and
     Shokuhfar, in Materials with Complex Behaviour II (Springer, 2012), who use 1 fs steps.
     The cutting force is minus the tool's force along y, and the thrust is its force along z.
     Cu_u3.eam comes with Debian's lammps-data; LAMMPS_POTENTIALS names its folder. -->
<md format="1" seed="$seed">
  <param name="seed" value="1"/>
  <param name="timestep" value="2.5 fs"/>

  <species name="Cu" mass="63.55 u"/>
  <species name="C" mass="12.011 u"/>
  <pair between="Cu Cu" model="eam" file="Cu_u3.eam"/>
  <!-- Past copper's own cut-off this pair is under 1e-7 eV, and a longer one would be slower. -->
  <pair between="Cu C" set="copper-carbon" cutoff="4.95 angstrom"/>
  <pair between="C C" model="none"/>

  <!-- Half of the heat goes into potential energy, which leaves 300 K. The top layer of atoms is
       at z = 106.79 angstrom. -->
  <crystal species="Cu" lattice="fcc" constant="3.62 angstrom" cells="20 30 30" periodic="x"
           temperature="600 K"/>

  <region name="void">
    <sphere center="36.2 36.2 77.83 angstrom" radius="14.48 angstrom"/>
    <carve/>
  </region>

  <!-- Six layers at the bottom and the far side, of which the base then takes the outer three. -->
  <region name="bath">
    <box z-max="10 angstrom"/>
    <box y-min="96.8 angstrom"/>
    <thermostat kind="nose-hoover" temperature="300 K" relax="0.1 ps"/>
  </region>
  <region name="base">
    <box z-max="4.5 angstrom"/>
    <box y-min="102.3 angstrom"/>
    <fix/>
  </region>

  <!-- It starts 3 angstrom short of the block, and is hollow where no copper can feel it. -->
  <region name="tool">
    <wedge center="0 -19.2 114.89 angstrom" radius="18.1 angstrom"
           forward="y" up="z" rake="15 deg" clearance="10 deg"
           y-min="-55.2 angstrom" z-max="144.89 angstrom"/>
    <wedge center="0 -19.2 114.89 angstrom" radius="14.1 angstrom" subtract="true"
           forward="y" up="z" rake="15 deg" clearance="10 deg"/>
    <fill species="C" lattice="diamond" constant="3.567 angstrom" fit="true"/>
    <move velocity="0 100 0 m/s"/>
  </region>

  <!-- Mean forces are taken over the last 3 nm. -->
  <run timestep="$timestep" settle="23 ps" sample="30 ps" thermo-every="0.1 ps"/>
  <trajectory every="10.6 ps" fields="stress displacement centrosymmetry structure"/>
</md>
