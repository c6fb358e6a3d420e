<?xml version="1.0" encoding="UTF-8"?>
<!-- Poiseuille flow of liquid argon: viscosity and slip length.
     A force on every atom pushes the liquid between two flat walls. The summary has the fit of
     the parabola in profile-y.csv. Try a lower `wetting`, such as 0.4e-21 J, to see it slip. -->
<md format="1" seed="$seed">
  <param name="seed" value="1"/>
  <param name="force" value="0.2 pN"/>
  <param name="wetting" value="1.67e-21 J"/>
  <param name="bins" value="10"/>
  <param name="settle" value="300 ps"/>
  <param name="sample" value="1.5 ns"/>
  <param name="sample-every" value="50 fs"/>

  <species name="Ar" mass="39.948 u"/>
  <species name="wall" element="Ar" mass="39.948 u"/>
  <pair between="* *" model="lj" sigma="3.4 angstrom" epsilon="1.67e-21 J" cutoff="8.5 angstrom"/>
  <pair between="Ar wall" model="lj" sigma="3.4 angstrom" epsilon="$wetting" cutoff="8.5 angstrom"/>

  <channel height="40 angstrom" depth="27 angstrom">
    <straight length="54 angstrom"/>
  </channel>
  <!-- Soft tethers let the walls take up the liquid's heat, so the liquid needs no thermostat. -->
  <walls species="wall" rows="2" spacing="3.857 3.857 angstrom" row-gap="2.727 angstrom"
         stiffness="10 N/m" thermostat="langevin" relax="1 ps" temperature="120 K"/>
  <fluid species="Ar" count="1050" temperature="120 K"/>

  <bins y="$bins"/>
  <body-force x="$force"/>

  <run timestep="5 fs" settle="$settle" sample="$sample" sample-every="$sample-every"/>
</md>
