<?xml version="1.0" encoding="UTF-8"?>
<!-- A short pressure pulse sends bending waves through a plate.
     Set `solid` to standard-linear-solid or eyring, and `theory` to second-order. -->
<wave format="1" model="plate" theory="$theory">
  <param name="theory" value="first-order"/>
  <param name="solid" value="elastic"/>
  <param name="method" value="auto"/>
  <material model="$solid" young="100 GPa" poisson="0.33" density="700 kg/m^3" shear-factor="0.88629"
            relaxing-young="50 GPa" relaxation-time="2 us" eyring-stress="100 kPa" eyring-time="0.01 s"/>
  <shape thickness="4 mm"/>
  <load pressure="100 kPa" radius="10 mm" pulse="2 us"/>
  <run method="$method"/>
  <probe r="5 mm" t="3 us"/>
  <probe r="50 mm" t="10 us"/>
  <probe r="50 mm" t="20 us"/>
</wave>
