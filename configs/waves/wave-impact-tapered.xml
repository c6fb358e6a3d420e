<?xml version="1.0" encoding="UTF-8"?>
<!-- A mass strikes a stepped and tapered rod, by finite elements.
     Results, scaled: separation_time, max_force, striker_final_velocity, probes. -->
<wave format="1" model="rod-impact">
  <param name="mass" value="150 g"/>
  <material young="210 GPa" density="7850 kg/m^3"/>
  <rod length="300 mm" diameter="10 mm" far-diameter="8 mm" far-end="fixed">
    <section at="120 mm" diameter="10 mm"/>
    <section at="120 mm" diameter="14 mm"/>
  </rod>
  <striker mass="$mass" speed="2 m/s"/>
  <run until="600 us"/>
  <probe x="200 mm" t="60 us"/>
</wave>
