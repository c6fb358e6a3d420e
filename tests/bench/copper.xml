<?xml version="1.0" encoding="UTF-8"?>
<!-- 32,000 copper atoms at constant energy. Cu_u3.eam comes with Debian's lammps-data;
     LAMMPS_POTENTIALS names its folder. -->
<md format="1" seed="1">
  <param name="steps" value="100"/>
  <param name="data" value="false"/>

  <species name="Cu" mass="63.55 u"/>
  <pair between="Cu Cu" model="eam" file="Cu_u3.eam"/>
  <crystal species="Cu" lattice="fcc" constant="3.615 angstrom" cells="20 20 20" temperature="1600 K"/>

  <run timestep="5 fs" steps="$steps" final-data="$data"/>
</md>
