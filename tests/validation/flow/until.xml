<?xml version="1.0" encoding="UTF-8"?>
<!-- configs/nozzle.xml, run until its errors are 1%.
     After Najafi and Karimian, J. Theor. Appl. Mech. 55, 1141 (2017). -->
<md format="1" seed="$seed">
  <param name="seed" value="1"/>

  <species name="Ar" mass="39.948 u"/>
  <species name="wall" element="Ar" mass="39.948 u"/>
  <pair between="* *" model="lj" sigma="3.4 angstrom" epsilon="1.67e-21 J" cutoff="8.5 angstrom"/>

  <channel height="36.15 angstrom" depth="36.15 angstrom">
    <straight length="18.075 angstrom"/>
    <cosine length="72.3 angstrom" to="21.95 angstrom"/>
    <cosine length="72.3 angstrom" to="36.15 angstrom"/>
    <straight length="18.075 angstrom"/>
  </channel>
  <walls species="wall" rows="2" spacing="4.635 5.164 angstrom" row-gap="2.48 angstrom"
         stiffness="5000 N/m" temperature="120 K" thermostat="rescale"/>
  <fluid species="Ar" count="1062" temperature="120 K"/>

  <bins x="10"/>
  <control bin="2" temperature="300 K" velocity="100 m/s"/>

  <run timestep="auto" settle="auto" until="1%" sample="20 ns"/>
</md>
