<?xml version="1.0" encoding="UTF-8"?>
<!-- Liquid argon flows past a pillar and over a rough wall. summary.json has the drag on each under
     "bodies", and field.csv the flow. -->
<md format="1" seed="1">
  <param name="force" value="0.6 pN"/>
  <param name="settle" value="50 ps"/>
  <param name="sample" value="200 ps"/>

  <species name="Ar" mass="39.948 u"/>
  <species name="wall" element="Ar" mass="39.948 u"/>
  <pair between="* *" set="argon"/>

  <channel height="48 angstrom" depth="22.91 angstrom">
    <straight length="68.73 angstrom"/>
  </channel>
  <walls species="wall" rows="2" lattice-constant="5.4 angstrom" stiffness="10 N/m"
         temperature="120 K" thermostat="langevin" relax="1 ps"/>
  <fluid species="Ar" density="1200 kg/m^3" temperature="120 K"/>

  <region name="pillar">
    <cylinder axis="z" center="34.4 2.7 0 angstrom" radius="7 angstrom"/>
    <fill species="wall" lattice="fcc" constant="5.4 angstrom" x="1 0 1" y="0 1 0"/>
    <tether stiffness="10 N/m"/>
    <thermostat kind="langevin" temperature="120 K" relax="1 ps"/>
  </region>
  <!-- The origin continues the lower wall's lattice. -->
  <region name="ribs">
    <box x-min="0 angstrom" x-max="8 angstrom" y-max="-18 angstrom"
         copies="3" spacing="22.91 0 0 angstrom"/>
    <fill species="wall" lattice="fcc" constant="5.4 angstrom" x="1 0 1" y="0 1 0"
          origin="0.955 -24 0.955 angstrom"/>
    <fix/>
  </region>

  <bins x="9" y="8"/>
  <body-force x="$force"/>

  <run timestep="8 fs" settle="$settle" sample="$sample" sample-every="80 fs"/>
</md>
