<?xml version="1.0" encoding="UTF-8"?>
<!-- A hard blow on an Eyring plate, whose viscosity thins with rate. -->
<wave format="1" model="plate" theory="first-order">
  <param name="pressure" value="10 MPa"/>
  <param name="method" value="auto"/>
  <material young="100 GPa" poisson="0.33" density="700 kg/m^3" shear-factor="0.88629"
            eyring-stress="100 kPa" eyring-time="0.1 s"/>
  <shape thickness="4 mm"/>
  <load pressure="$pressure" radius="10 mm" pulse="2 us"/>
  <run method="$method"/>
  <probe r="5 mm" t="3 us"/>
</wave>
