<?xml version="1.0" encoding="UTF-8"?>
<!-- A wide channel of Lennard-Jones liquid at density 0.8442 and temperature 0.722.
     `count` and `temperatures` are set so that the middle of the channel is in that state. The
     walls are packed more tightly than the liquid's crystal, so that they do not seed it. -->
<md format="1" units="lj" seed="$seed">
  <param name="seed" value="1"/>
  <param name="count" value="1954"/>
  <param name="temperatures" value="0.722"/>
  <param name="speeds" value="0 0"/>
  <param name="settle" value="160"/>
  <param name="sample" value="2400"/>

  <species name="A" element="Ar" mass="1"/>
  <species name="wall" element="Ar" mass="1"/>
  <pair between="* *" model="lj" sigma="1" epsilon="1" cutoff="2.5"/>
  <pair between="wall wall" model="none"/>

  <channel height="24" depth="10">
    <straight length="10"/>
  </channel>
  <walls species="wall" rows="1" spacing="0.91 0.91" row-gap="1" stiffness="100"
         temperature="$temperatures" velocity="$speeds" thermostat="langevin" relax="0.3"/>
  <fluid species="A" count="$count" temperature="0.722"/>

  <bins y="20"/>
  <run timestep="0.008" settle="$settle" sample="$sample" sample-every="0.4"/>
</md>
