<?xml version="1.0" encoding="UTF-8"?>
<!-- Heat conduction through liquid argon from a hot wall to a cold.
     The thermostats' power and the slope of the temperature give the conductivity, and the jump
     at each wall its Kapitza length. `temperatures` are those of the lower and the upper wall. -->
<md format="1" seed="$seed">
  <param name="seed" value="1"/>
  <param name="temperatures" value="140 100 K"/>
  <param name="wetting" value="1.67e-21 J"/>
  <param name="bins" value="10"/>
  <param name="settle" value="300 ps"/>
  <param name="sample" value="1.5 ns"/>

  <species name="Ar" mass="39.948 u"/>
  <species name="wall" element="Ar" mass="39.948 u"/>
  <pair between="* *" model="lj" sigma="3.4 angstrom" epsilon="1.67e-21 J" cutoff="8.5 angstrom"/>
  <pair between="Ar wall" model="lj" sigma="3.4 angstrom" epsilon="$wetting" cutoff="8.5 angstrom"/>

  <channel height="40 angstrom" depth="27 angstrom">
    <straight length="54 angstrom"/>
  </channel>
  <!-- Soft tethers let the walls take up the liquid's heat, so the liquid needs no thermostat. -->
  <walls species="wall" rows="2" spacing="3.857 3.857 angstrom" row-gap="2.727 angstrom"
         stiffness="10 N/m" thermostat="langevin" relax="1 ps" temperature="$temperatures"/>
  <fluid species="Ar" count="1050" temperature="120 K"/>

  <bins y="$bins"/>

  <run timestep="5 fs" settle="$settle" sample="$sample" sample-every="50 fs"/>
</md>
